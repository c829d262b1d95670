package io.millrace.ring;

final class Spinner {
  static final boolean ONE_CPU = Runtime.getRuntime().availableProcessors() == 1;
  private static final int MIN_PAUSE = 64;
  private final Side<?> side;
  private final WaitStrategy strategy;
  private final int plenty;
  private int pauseNanos = MIN_PAUSE;
  private int penalty;
  private int skips;

  Spinner(Side<?> side, WaitStrategy strategy, int capacity) {
    this.side = side;
    this.strategy = strategy;
    this.plenty = capacity / 2;
  }

  boolean spin(long remaining) {
    if (strategy == WaitStrategy.PARK) return false;
    if (skips > 0) {
      skips--;
      return false;
    }
    long budget = Math.min(remaining, Tune.BUDGET);
    long start = System.nanoTime();
    long elapsed = 0;
    while (elapsed < budget) {
      if (ONE_CPU || elapsed > Tune.YIELDAFTER) Thread.yield();
      else Backoff.pause(pauseNanos);
      long found = side.available();
      elapsed = System.nanoTime() - start;
      if (found > 0) {
        if (penalty != 0) penalty = 0;
        return true;
      }
    }
    if (strategy == WaitStrategy.SPIN) return true;
    skips = penalty;
    penalty = Math.min(2 * penalty + 1, 255);
    return false;
  }
}
