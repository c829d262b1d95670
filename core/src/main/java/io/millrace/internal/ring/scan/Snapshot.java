package io.millrace.internal.ring.scan;

import java.util.Arrays;
import java.util.List;

/**
 * A copy of a queue's elements that can remove the very occurrences that it copied.
 *
 * @param <E> the type of the elements
 */
public final class Snapshot<E> {
  private final Interior<E> interior;
  private final Interior.Copy<E> copy;
  private final Tickets then;
  private final Tickets now;
  private final Tickets.Issue issue;

  Snapshot(Interior<E> interior, Interior.Copy<E> copy, Tickets tickets) {
    this.interior = interior;
    this.copy = copy;
    this.then = tickets.copyFrom(copy.start());
    this.now = tickets;
    this.issue = tickets.issueUpTo(copy.end());
  }

  public List<E> elements() {
    return copy.elements();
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
    interior.lock.lock();
    try {
      long[] sequences = find(indexes);
      if (finishing) {
        now.withdraw(issue);
      }
      return interior.removeSequences(sequences);
    } finally {
      interior.lock.unlock();
    }
  }

  private long[] find(int... indexes) {
    long[] sequences = new long[indexes.length];
    int count = 0;
    for (int index : indexes) {
      long sequence = now.sequenceOf(then.ticketOf(copy.start() + index));
      if (sequence != Tickets.GONE) {
        sequences[count++] = sequence;
      }
    }
    return Arrays.copyOf(sequences, count);
  }
}
