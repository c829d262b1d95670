package io.millrace.locking;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A list on a growing circular array: O(1) at both ends and by index. */
final class CircularArray<E> implements Store<E> {
  /*
   * Invariants: element i is in slot (head + i) mod length, and every other slot is null. Each
   * element travels with a ticket that no other has had, by which an iterator finds the very
   * occurrence that it returned, wherever that has moved since.
   */

  private static final int INITIAL_LENGTH = 8;

  /** A little under {@code Integer.MAX_VALUE}, which some JVMs refuse. */
  private static final int MAX_LENGTH = Integer.MAX_VALUE - 8;

  private @Nullable Object[] elements = new Object[INITIAL_LENGTH];
  private long[] tickets = new long[INITIAL_LENGTH];
  private int head;
  private int size;
  private long nextTicket;

  @Override
  public int size() {
    return size;
  }

  @Override
  public long added() {
    return nextTicket;
  }

  @Override
  public void add(End end, E element) {
    open(end);
    write(indexAt(end), element, nextTicket++);
  }

  @Override
  public void addAll(E[] batch, int from, int to) {
    for (int i = from; i < to; i++) {
      add(End.LAST, batch[i]);
    }
  }

  @Override
  public E addEvicting(End end, E element) {
    E dropped = remove(end.opposite());
    add(end, element);
    return dropped;
  }

  @Override
  public E peek(End end) {
    return get(indexAt(end));
  }

  @Override
  public E remove(End end) {
    int slot = slotOf(indexAt(end));
    E element = elementIn(slot);
    elements[slot] = null;
    if (end == End.FIRST) {
      head = slotOf(1);
    }
    size--;
    return element;
  }

  @Override
  public E get(int index) {
    return elementIn(slotOf(index));
  }

  E set(int index, E element) {
    E old = get(index);
    elements[slotOf(index)] = element;
    return old;
  }

  /** Moves the shorter side outwards. */
  void insert(int index, E element) {
    End end = index < size - index ? End.FIRST : End.LAST;
    open(end);
    slide(indexAt(end), index);
    write(index, element, nextTicket++);
  }

  /** Moves the shorter side inwards. */
  @Override
  public E removeAt(int index) {
    E element = get(index);
    End end = index < size - index ? End.FIRST : End.LAST;
    slide(index, indexAt(end));
    remove(end);
    return element;
  }

  @Override
  public int indexOf(End end, Object target) {
    for (int distance = 0; distance < size; distance++) {
      int index = indexFrom(end, distance);
      if (target.equals(get(index))) {
        return index;
      }
    }
    return -1;
  }

  @Override
  public void removeAll(BitSet indexes) {
    int kept = 0;
    for (int i = indexes.nextClearBit(0); i < size; i = indexes.nextClearBit(i + 1)) {
      copy(i, kept++);
    }
    truncate(kept);
  }

  @Override
  public void clear() {
    truncate(0);
  }

  /** Carries elements from one end to the other, whichever way round is shorter. */
  void rotate(int distance) {
    int forwards = size == 0 ? 0 : Math.floorMod(distance, size);
    End from = forwards < size - forwards ? End.LAST : End.FIRST;
    for (int steps = Math.min(forwards, size - forwards); steps > 0; steps--) {
      long ticket = ticketAt(indexAt(from));
      E element = remove(from);
      open(from.opposite());
      write(indexAt(from.opposite()), element, ticket);
    }
  }

  void reverse() {
    for (int low = 0, high = size - 1; low < high; low++, high--) {
      E element = get(low);
      long ticket = ticketAt(low);
      copy(high, low);
      write(high, element, ticket);
    }
  }

  @Override
  public Snapshot<E> snapshot(End end) {
    List<E> copy = new ArrayList<>(size);
    long[] copiedTickets = new long[size];
    for (int distance = 0; distance < size; distance++) {
      copy.add(get(indexFrom(end, distance)));
      copiedTickets[distance] = ticketAt(indexFrom(end, distance));
    }
    return new Snapshot<>(copy, index -> removeTicket(copiedTickets[index]));
  }

  /** Searches inwards from both ends, which costs no more than the removal does. */
  private void removeTicket(long ticket) {
    for (int low = 0, high = size - 1; low <= high; low++, high--) {
      if (ticketAt(low) == ticket || ticketAt(high) == ticket) {
        removeAt(ticketAt(low) == ticket ? low : high);
        return;
      }
    }
  }

  /** Makes the list one longer at that end; the caller fills the new place. */
  private void open(End end) {
    if (size == elements.length) {
      grow();
    }
    if (end == End.FIRST) {
      head = slotOf(elements.length - 1);
    }
    size++;
  }

  private void grow() {
    if (size == MAX_LENGTH) {
      throw new OutOfMemoryError("No array can hold more than " + size + " elements");
    }
    int length = (int) Math.min(2L * size, MAX_LENGTH);
    Object[] grownElements = new Object[length];
    long[] grownTickets = new long[length];
    for (int i = 0; i < size; i++) {
      grownElements[i] = get(i);
      grownTickets[i] = ticketAt(i);
    }
    elements = grownElements;
    tickets = grownTickets;
    head = 0;
  }

  /** Moves the gap at index {@code from} to index {@code to}, past the elements between. */
  private void slide(int from, int to) {
    int step = from < to ? 1 : -1;
    for (int gap = from; gap != to; gap += step) {
      copy(gap + step, gap);
    }
  }

  private void truncate(int newSize) {
    while (size > newSize) {
      remove(End.LAST);
    }
  }

  private void copy(int from, int to) {
    write(to, get(from), ticketAt(from));
  }

  private void write(int index, E element, long ticket) {
    int slot = slotOf(index);
    elements[slot] = element;
    tickets[slot] = ticket;
  }

  private long ticketAt(int index) {
    return tickets[slotOf(index)];
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // A slot in use holds an E.
  private E elementIn(int slot) {
    return (E) elements[slot];
  }

  private int indexAt(End end) {
    return indexFrom(end, 0);
  }

  private int indexFrom(End end, int distance) {
    return end == End.FIRST ? distance : size - 1 - distance;
  }

  /** Subtracts first, because {@code head + index} could overflow. */
  private int slotOf(int index) {
    int slot = head - (elements.length - index);
    return slot < 0 ? slot + elements.length : slot;
  }
}
