package io.millrace.ring;

import java.util.concurrent.locks.LockSupport;

/** Short delays for a thread that another thread is in the way of. Nobody signals their end. */
final class Backoff {
  private static final int SPIN_ROUNDS = 16;
  private static final int YIELD_ROUNDS = 32;
  private static final long NAP_NANOS = 20_000;
  private static final long LONGEST_NAP_NANOS = 1_000_000;

  private Backoff() {}

  /** Lets the winner of a CAS keep the cache line for a run of operations. */
  static void afterLostRace() {
    if (Tune.LOST < 0) Thread.yield();
    else if (Tune.LOST > 0) pause(Tune.LOST);
  }

  /**
   * Waits for a thread that is half-way through an operation. That takes nanoseconds unless it has
   * lost its CPU, so later rounds offer it ours, and the last ones sleep.
   */
  static void duringStall(int round, WaitStrategy strategy) {
    long naps = (long) round - SPIN_ROUNDS - YIELD_ROUNDS;
    if (round < SPIN_ROUNDS) {
      if (Tune.STALL > 0 && round >= Tune.FROM) pause(Tune.STALL);
      else Thread.onSpinWait();
    } else if (naps <= 0 || strategy == WaitStrategy.SPIN) {
      Thread.yield();
    } else {
      LockSupport.parkNanos(Math.min(naps * NAP_NANOS, LONGEST_NAP_NANOS));
    }
  }

  /** Spins by the clock, because the length of one spin hint differs tenfold between processors. */
  static void pause(long nanos) {
    long start = System.nanoTime();
    do {
      Thread.onSpinWait();
    } while (System.nanoTime() - start < nanos);
  }
}
