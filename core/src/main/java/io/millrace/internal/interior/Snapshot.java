package io.millrace.internal.interior;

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

  Snapshot(Interior<E> interior, Interior.Copy<E> copy, Tickets tickets) {
    this.interior = interior;
    this.copy = copy;
    this.then = tickets.copyFrom(copy.start());
    this.now = tickets;
  }

  public List<E> elements() {
    return copy.elements();
  }

  /** Removes the elements at these rising indexes. Returns false if all had left already. */
  public boolean remove(int... indexes) {
    return indexes.length > 0 && interior.locked(() -> interior.removeSequences(find(indexes)));
  }

  private long[] find(int[] indexes) {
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
