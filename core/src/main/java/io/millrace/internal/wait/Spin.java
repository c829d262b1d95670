package io.millrace.internal.wait;

import io.millrace.ring.WaitStrategy;

/** Busy waiting. */
final class Spin {

  static final int CPUS = Runtime.getRuntime().availableProcessors();

  /** With one CPU, nobody else can make progress while we spin. */
  static final boolean ONE_CPU = CPUS == 1;

  private Spin() {}

  /** Returns whether a thread may spin in the hope of saving a park. */
  static boolean isAllowedBy(WaitStrategy strategy) {
    return strategy != WaitStrategy.PARK && !ONE_CPU;
  }

  /**
   * Returns whether the calling thread must never park. A virtual thread always may, because one
   * that only yields can keep other virtual threads from running.
   */
  static boolean replacesParking(WaitStrategy strategy) {
    return strategy == WaitStrategy.SPIN && !VirtualThreads.isCurrent();
  }

  /** Spins by the clock, because the length of one spin hint differs tenfold between processors. */
  static void pause(long nanos) {
    long start = System.nanoTime();
    do {
      Thread.onSpinWait();
    } while (System.nanoTime() - start < nanos);
  }
}
