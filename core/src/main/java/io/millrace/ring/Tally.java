package io.millrace.ring;

import java.util.concurrent.atomic.AtomicLongArray;

/** A statistic with a cache line to itself, so that counting slows nobody who is not counting. */
final class Tally {
  private static final int MIDDLE = 7;

  private final AtomicLongArray cells = new AtomicLongArray(2 * MIDDLE + 1);

  void increment() {
    cells.getAndIncrement(MIDDLE);
  }

  long get() {
    return cells.get(MIDDLE);
  }
}
