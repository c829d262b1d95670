package io.millrace.internal.wait;

/** Decides how long a waiter spins before it parks, from how long recent waits were. */
final class AdaptiveSpin {
  /*
   * Spend on spinning only what spinning has saved
   *
   * A spin that succeeds saves a park, less the time spun. One that fails is all loss. `credit` is
   * the balance, and a waiter spins for as long as that lasts. So quick exchanges build up enough
   * to sit out a hiccup, and slow ones use it up in a few waits. A waiter that did not spin reports
   * how long it would have had to, so the balance can recover without a try.
   *
   * Two partners who both park only ever see each other's time to wake up, and would go on parking.
   * So now and then the balance gets a gift, enough to sit out a few wake-ups. The partner then
   * sees short waits and starts to spin, and so do we.
   *
   * A virtual thread that parks hands its carrier to the next, often its partner, who answers at
   * once. Such a wait looks short, but a spin would only have kept the partner off the carrier. So
   * it earns nothing, and each gift that is lost that way makes the next one rarer.
   *
   * Threads share the fields without synchronization. They steer only timing.
   */

  private long credit = Timing.PARK_COST_NANOS;
  private int waitsSinceGift;
  private int waitsBetweenGifts = Timing.WAITS_BETWEEN_GIFTS;

  /** Returns how long the wait that now begins should spin. */
  long budgetNanos() {
    if (credit <= 0 && ++waitsSinceGift >= waitsBetweenGifts) {
      waitsSinceGift = 0;
      credit = Timing.GIFT_NANOS;
    }
    return credit <= 0 ? 0 : clamp(credit, Timing.PARK_COST_NANOS, Timing.LONGEST_SPIN_NANOS);
  }

  /** Takes note that the queue was ready this long after a wait with that budget began. */
  void learn(long budgetNanos, long waitedNanos) {
    boolean paid = waitedNanos < (budgetNanos > 0 ? budgetNanos : Timing.SURE_WAIT_NANOS);
    long saved =
        paid
            ? Timing.PARK_COST_NANOS - waitedNanos
            : -Math.max(budgetNanos, Timing.PARK_COST_NANOS);
    long balance = clamp(credit + saved, Timing.LEAST_CREDIT_NANOS, Timing.MOST_CREDIT_NANOS);
    if (balance != credit) { // A steady state must not keep dirtying this line.
      credit = balance;
      if (balance == Timing.MOST_CREDIT_NANOS) {
        waitsBetweenGifts = Timing.WAITS_BETWEEN_GIFTS;
      }
    }
  }

  /** Takes note that a wait with that budget ended in a park of a virtual thread. */
  void learnOfVirtualPark(long budgetNanos) {
    learn(budgetNanos, Long.MAX_VALUE);
    if (budgetNanos > 0 && credit <= 0) {
      waitsBetweenGifts = Math.min(2 * waitsBetweenGifts, Timing.MOST_WAITS_BETWEEN_GIFTS);
    }
  }

  private static long clamp(long value, long least, long most) {
    return Math.max(least, Math.min(value, most));
  }
}
