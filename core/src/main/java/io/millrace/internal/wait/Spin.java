package io.millrace.internal.wait;

/** Busy waiting. */
final class Spin {
  static final int CPUS = Runtime.getRuntime().availableProcessors();

  /** With one CPU, nobody else can make progress while we spin. */
  static final boolean ONE_CPU = CPUS == 1;

  private Spin() {}

  /** Spins by the clock, because the length of one spin hint differs tenfold between processors. */
  static void pause(long nanos) {
    long start = System.nanoTime();
    do {
      Thread.onSpinWait();
    } while (System.nanoTime() - start < nanos);
  }
}
