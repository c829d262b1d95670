package io.millrace.ring;

import io.millrace.internal.Spin;

/** Decides whether a waiter spins before it parks, from how spinning has fared lately. */
final class Spinner {
  /*
   * A spin that ends in a park was pure waste, so each one doubles the number of waits that go
   * straight to parking. At a trickle, one wait in 256 still spins, which is how we notice that
   * traffic is back. One success forgives everything.
   *
   * Threads share the two counters without synchronization. They steer only timing.
   */

  /** About what it costs to park a thread and wake it again. */
  private static final long BUDGET_NANOS = 25_000;

  /** By then the thread that we wait for probably has no CPU, so we offer it ours. */
  private static final long YIELD_AFTER_NANOS = 2_000;

  private static final long NANOS_BETWEEN_LOOKS = 64;
  private static final int LONGEST_PENALTY = 255;

  private final Cursor cursor;
  private final WaitStrategy strategy;
  private int penalty;
  private int spinsToSkip;

  Spinner(Cursor cursor, WaitStrategy strategy) {
    this.cursor = cursor;
    this.strategy = strategy;
  }

  /** Spins for at most {@code nanos}, or not at all. Returns false if the caller should park. */
  boolean spin(long nanos) {
    if (strategy.neverParksThisThread()) {
      watchCursor(nanos);
      return true;
    }
    return strategy != WaitStrategy.PARK && spinIfItPays(nanos);
  }

  private boolean spinIfItPays(long nanos) {
    if (spinsToSkip > 0) {
      spinsToSkip--;
      return false;
    }
    if (!watchCursor(nanos)) {
      spinsToSkip = penalty;
      penalty = Math.min(2 * penalty + 1, LONGEST_PENALTY);
      return false;
    }
    if (penalty != 0) { // A busy ring must not keep dirtying this line.
      penalty = 0;
    }
    return true;
  }

  private boolean watchCursor(long nanos) {
    long budget = Math.min(nanos, BUDGET_NANOS);
    long start = System.nanoTime();
    for (long elapsed = 0; elapsed < budget; elapsed = System.nanoTime() - start) {
      if (Spin.ONE_CPU || elapsed > YIELD_AFTER_NANOS) {
        Thread.yield();
      } else {
        Spin.pause(NANOS_BETWEEN_LOOKS);
      }
      if (cursor.available() > 0) {
        return true;
      }
    }
    return false;
  }
}
