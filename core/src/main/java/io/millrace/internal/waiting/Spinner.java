package io.millrace.internal.waiting;

/** Decides how long a waiter spins before it parks, from how long recent waits were. */
final class Spinner {
  /*
   * Spin only while that is cheaper than parking
   *
   * A spin that succeeds saves a park, less the time spun. One that fails is all loss. `credit` is
   * the balance of the last few waits, and we spin while it is positive. A waiter that parked
   * reports how long it would have had to spin, so the balance is kept without trying.
   *
   * Two partners who both park only ever see each other's time to wake up, and would go on parking.
   * So now and then a probe makes a few long spins. The partner then sees short waits and starts to
   * spin, and so do we. The first spin that fails ends the probe.
   *
   * Threads share the fields without synchronization. They steer only timing.
   */

  private long credit = Timing.MOST_CREDIT_NANOS;
  private int waitsSinceProbe;
  private int probeSpinsLeft;

  /** Returns how long the wait that now begins should spin. */
  long budgetNanos() {
    if (probeSpinsLeft > 0) {
      probeSpinsLeft--;
      return Timing.PROBE_SPIN_NANOS;
    }
    if (credit > 0) {
      return Timing.SHORT_WAIT_NANOS;
    }
    if (++waitsSinceProbe >= Timing.WAITS_BETWEEN_PROBES) {
      waitsSinceProbe = 0;
      probeSpinsLeft = Timing.SPINS_A_PROBE;
    }
    return 0;
  }

  /** Takes note that the queue was ready this long after a wait with that budget began. */
  void learn(long budgetNanos, long waitedNanos) {
    if (budgetNanos == Timing.PROBE_SPIN_NANOS && waitedNanos >= budgetNanos) {
      probeSpinsLeft = 0;
    }
    long saved = Timing.SHORT_WAIT_NANOS - waitedNanos;
    long balance = credit + (saved > 0 ? saved : -Timing.SHORT_WAIT_NANOS);
    balance = Math.max(Timing.LEAST_CREDIT_NANOS, Math.min(balance, Timing.MOST_CREDIT_NANOS));
    if (balance != credit) { // A steady state must not keep dirtying this line.
      credit = balance;
    }
  }
}
