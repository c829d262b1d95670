package io.millrace.benchmarks.harness;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Times a cache line's round trip between two threads. It is what every hand-off pays, and on a
 * virtual machine it changes severalfold whenever the host moves a core.
 */
final class CoreDistance {
  private static final int TRIPS = 200;
  private static final int SAMPLES = 9;
  private static final int CELL = 16;
  private static final long PATIENCE_NANOS = 50_000_000;

  /** So many that a prompt answer never waits for the clock. */
  private static final int SPINS_A_CLOCK_READ = 1024;

  private CoreDistance() {}

  /** Returns the median of a few samples, or nothing if the two threads did not get a core each. */
  static OptionalDouble roundTripNanos() {
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    AtomicLongArray line = new AtomicLongArray(2 * CELL);
    Thread echo = new Thread(() -> volley(line, 1, SAMPLES * TRIPS, deadline));
    echo.start();
    double[] samples = new double[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
      long start = System.nanoTime();
      if (!volley(line, 2L * i * TRIPS, TRIPS, deadline)) {
        return OptionalDouble.empty();
      }
      samples[i] = (double) (System.nanoTime() - start) / TRIPS;
    }
    Arrays.sort(samples);
    return OptionalDouble.of(samples[SAMPLES / 2]);
  }

  private static boolean volley(AtomicLongArray line, long firstTurn, int turns, long deadline) {
    for (long turn = firstTurn; turn < firstTurn + 2L * turns; turn += 2) {
      for (int spins = 1; line.get(CELL) != turn; spins++) {
        if (spins % SPINS_A_CLOCK_READ == 0 && System.nanoTime() - deadline > 0) {
          return false;
        }
        Thread.onSpinWait();
      }
      line.set(CELL, turn + 1);
    }
    return true;
  }
}
