package io.millrace.internal.locking.store;

import java.util.Arrays;
import java.util.function.IntToLongFunction;

/**
 * An iterator's copy of its elements' ids. It keeps only the start of each run of consecutive ones,
 * and a queue that is used first in, first out has a single run.
 */
final class IdRanges {
  private int[] runStarts = new int[1];
  private long[] firstIds = new long[1];
  private int runs;

  IdRanges(int size, IntToLongFunction idAt) {
    long previous = 0;
    for (int index = 0; index < size; index++) {
      long id = idAt.applyAsLong(index);
      if (index == 0 || id != previous + 1) {
        startRun(index, id);
      }
      previous = id;
    }
  }

  long get(int index) {
    int found = Arrays.binarySearch(runStarts, 0, runs, index);
    int run = found >= 0 ? found : -found - 2;
    return firstIds[run] + (index - runStarts[run]);
  }

  private void startRun(int index, long id) {
    if (runs == runStarts.length) {
      runStarts = Arrays.copyOf(runStarts, 2 * runs);
      firstIds = Arrays.copyOf(firstIds, 2 * runs);
    }
    runStarts[runs] = index;
    firstIds[runs] = id;
    runs++;
  }
}
