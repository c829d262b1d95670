package io.millrace.ring;

import io.millrace.internal.Spin;
import java.util.concurrent.locks.LockSupport;

/** Short delays for a thread that another thread is in the way of. Nobody signals their end. */
final class Backoff {
  private static final long STEP_ASIDE_NANOS = 4_000;
  private static final int SPIN_ROUNDS = 16;
  private static final int YIELD_ROUNDS = 32;
  private static final long NAP_NANOS = 20_000;
  private static final long LONGEST_NAP_NANOS = 1_000_000;

  private Backoff() {}

  /**
   * Steps aside after a contested operation, so that a rival keeps the cursor's cache line for a
   * run of its own. Pausing after the success, not before the retry, keeps failing calls quick.
   */
  static void afterSuccess(int racesLost) {
    if (racesLost > 0) {
      Spin.pause(STEP_ASIDE_NANOS);
    }
  }

  /**
   * Waits for a thread that is half-way through an operation. That takes nanoseconds unless it has
   * lost its CPU, so later rounds offer it ours, and the last ones sleep.
   */
  static void duringStall(int round, WaitStrategy strategy) {
    long naps = (long) round - SPIN_ROUNDS - YIELD_ROUNDS;
    if (round < SPIN_ROUNDS) {
      Thread.onSpinWait();
    } else if (naps <= 0 || strategy.neverParksThisThread()) {
      Thread.yield();
    } else {
      nap(Math.min(naps * NAP_NANOS, LONGEST_NAP_NANOS));
    }
  }

  /** Sets an interrupt aside meanwhile, or every nap would end at once and the wait be a spin. */
  private static void nap(long nanos) {
    boolean interrupted = Thread.interrupted();
    if (interrupted) {
      LockSupport.parkNanos(1); // Uses up the permit that came with the interrupt.
    }
    LockSupport.parkNanos(nanos);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
