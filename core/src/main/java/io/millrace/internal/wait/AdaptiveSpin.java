package io.millrace.internal.wait;

/** Decides how long a thread spins before it parks, from the length of recent waits. */
final class AdaptiveSpin {
  /*
   * Spin only for as long as spinning has saved
   *
   * A spin that succeeds saves the cost of a park, less the time spent spinning. A spin that fails
   * saves nothing and costs its whole length. `budget` is the sum of these gains and losses, and a
   * thread spins only while it is positive. So quick exchanges build up enough to spin through a
   * short delay, and three long waits in a row use it up. A thread that did not spin reports how
   * long it would have had to, so the budget can recover.
   *
   * Two threads that answer each other and both park only ever measure each other's time to wake
   * up, and would park for ever. So now and then a probe raises the budget enough to spin through a
   * few wake-ups. The other thread then sees short waits and starts to spin, and so does this one.
   *
   * A virtual thread that parks often hands its carrier to the very thread that it waits for, which
   * answers at once. That wait looks short, but spinning would only have kept the other thread from
   * running. So it earns nothing, and each probe that fails in this way makes the next one rarer.
   *
   * Threads share the fields without synchronization, because they affect only timing.
   */

  private static final long PROBE_NANOS = 2 * Timing.WAKE_UP_NANOS;
  private static final long FULL_BUDGET_NANOS = 3 * Timing.WAKE_UP_NANOS;

  private long budget = Timing.PARK_COST_NANOS;
  private int waitsSinceProbe;
  private int waitsBetweenProbes = Timing.WAITS_BETWEEN_PROBES;

  /** Returns how long the wait that now begins should spin. */
  long budgetNanos() {
    if (budget <= 0 && ++waitsSinceProbe >= waitsBetweenProbes) {
      waitsSinceProbe = 0;
      budget = PROBE_NANOS;
    }
    return budget <= 0 ? 0 : clamp(budget, Timing.PARK_COST_NANOS, Timing.WAKE_UP_NANOS);
  }

  /**
   * Records that a wait which was allowed to spin for {@code spinNanos} lasted {@code waitedNanos}.
   */
  void learn(long spinNanos, long waitedNanos) {
    // Without a spin, only a very short wait counts. A longer one may have ended just because our
    // park gave the other thread a core.
    boolean paid = waitedNanos < (spinNanos > 0 ? spinNanos : Timing.PARK_COST_NANOS / 2);
    long saved =
        paid ? Timing.PARK_COST_NANOS - waitedNanos : -Math.max(spinNanos, Timing.PARK_COST_NANOS);
    // The lower bound is negative so that it takes two short waits to start spinning again.
    long updated = clamp(budget + saved, -Timing.PARK_COST_NANOS, FULL_BUDGET_NANOS);
    if (updated != budget) { // A needless write would take this cache line from other threads.
      budget = updated;
      if (updated == FULL_BUDGET_NANOS) {
        waitsBetweenProbes = Timing.WAITS_BETWEEN_PROBES;
      }
    }
  }

  /**
   * Records that a wait which was allowed to spin for {@code spinNanos} ended with a virtual thread
   * parking.
   */
  void learnOfVirtualPark(long spinNanos) {
    learn(spinNanos, Long.MAX_VALUE);
    if (spinNanos > 0 && budget <= 0) {
      waitsBetweenProbes = Math.min(2 * waitsBetweenProbes, Timing.MOST_WAITS_BETWEEN_PROBES);
    }
  }

  private static long clamp(long value, long least, long most) {
    return Math.max(least, Math.min(value, most));
  }
}
