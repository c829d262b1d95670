package io.millrace.benchmarks.harness;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Times a cache line's round trip between two threads. It is what every hand-off pays, and on a
 * virtual machine it changes severalfold whenever the host moves a core.
 */
final class CoreDistance {
  private static final int TRIPS = 200;
  private static final int SAMPLES = 9;
  private static final int CELL = 16;

  private CoreDistance() {}

  /** Returns the median of a few samples. */
  static double roundTripNanos() {
    AtomicLongArray line = new AtomicLongArray(2 * CELL);
    Thread echo = new Thread(() -> volley(line, 1, SAMPLES * TRIPS));
    echo.start();
    double[] samples = new double[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
      long start = System.nanoTime();
      volley(line, 2L * i * TRIPS, TRIPS);
      samples[i] = (double) (System.nanoTime() - start) / TRIPS;
    }
    Arrays.sort(samples);
    return samples[SAMPLES / 2];
  }

  private static void volley(AtomicLongArray line, long firstTurn, int turns) {
    for (long turn = firstTurn; turn < firstTurn + 2L * turns; turn += 2) {
      while (line.get(CELL) != turn) {
        Thread.onSpinWait();
      }
      line.set(CELL, turn + 1);
    }
  }
}
