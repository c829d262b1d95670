package io.millrace.internal;

/** Busy waiting. */
public final class Spin {
  /** With one CPU, nobody else can make progress while we spin. */
  public static final boolean ONE_CPU = Runtime.getRuntime().availableProcessors() == 1;

  private Spin() {}

  /** Spins by the clock, because the length of one spin hint differs tenfold between processors. */
  public static void pause(long nanos) {
    long start = System.nanoTime();
    do {
      Thread.onSpinWait();
    } while (System.nanoTime() - start < nanos);
  }
}
