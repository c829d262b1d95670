package io.millrace.internal.ring.scan;

import java.util.Arrays;
import java.util.List;

/**
 * A copy of a queue's elements that can remove the very occurrences that it copied.
 *
 * @param <E> the type of the elements
 */
public final class Snapshot<E> {
  private final RingScanner<E> scanner;
  private final List<E> elements;
  private final long start;
  private final ElementIds then;
  private final ElementIds now;
  private final ElementIds.Issue issue;

  Snapshot(RingScanner<E> scanner, RingScanner.Copy<E> copy, ElementIds ids) {
    this.scanner = scanner;
    this.elements = copy.toList();
    this.start = copy.start();
    this.then = ids.copyFrom(copy.start());
    this.now = ids;
    this.issue = ids.issueUpTo(copy.end());
  }

  public List<E> elements() {
    return elements;
  }

  /** Removes the element at this index. Returns false if it had left already. */
  public boolean remove(int index) {
    return remove(false, index);
  }

  /** As {@link #remove} for these rising indexes. It must be the last call. */
  public boolean removeAndFinish(int... indexes) {
    return remove(true, indexes);
  }

  private boolean remove(boolean finishing, int... indexes) {
    scanner.lock.lock();
    try {
      long[] sequences = find(indexes);
      if (finishing) {
        now.withdraw(issue);
      }
      return scanner.removeSequences(sequences);
    } finally {
      scanner.lock.unlock();
    }
  }

  private long[] find(int... indexes) {
    long[] sequences = new long[indexes.length];
    int count = 0;
    for (int index : indexes) {
      long sequence = now.sequenceOf(then.idOf(start + index));
      if (sequence != ElementIds.GONE) {
        sequences[count++] = sequence;
      }
    }
    return Arrays.copyOf(sequences, count);
  }
}
