package io.millrace.locking;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A leaf or a branch of a {@link Tree}: a short list of items. An item is an element, its arrival
 * number, and a {@link Link}, which in a leaf is null unless somebody tracks that element.
 */
final class Node<E> extends Link<E> {
  /** Wider nodes make an insert move more, and narrower ones split more often. */
  static final int WIDTH = 32;

  private final @Nullable Object[] elements = new Object[WIDTH];
  private final long[] arrivals = new long[WIDTH];
  private final @Nullable Link<?>[] links = new Link<?>[WIDTH];

  /** Where item 0 lies, so that removing it moves nothing. Unused places hold no reference. */
  private int start;

  private int size;

  /** While this is false, every link is null, and moving an item can leave them alone. */
  private boolean linked;

  int size() {
    return size;
  }

  boolean isFull() {
    return size == WIDTH;
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // Null only where the tree never looks.
  E element(int index) {
    return (E) elements[start + index];
  }

  long arrival(int index) {
    return arrivals[start + index];
  }

  @SuppressWarnings("unchecked") // Only this tree's links are stored.
  @Nullable Link<E> link(int index) {
    return (Link<E>) links[start + index];
  }

  @SuppressWarnings("NullAway") // Each item of a branch has one.
  Node<E> child(int index) {
    return (Node<E>) link(index);
  }

  /** This node is the link's holder. */
  @SuppressWarnings("ReferenceEquality") // Identity is the question.
  int indexOf(Link<E> link) {
    int index = 0;
    while (links[start + index] != link) {
      index++;
    }
    return index;
  }

  /** Returns the index of the item with that arrival number, or -1. */
  int indexOfArrival(long arrival) {
    for (int index = 0; index < size; index++) {
      if (arrival(index) == arrival) {
        return index;
      }
    }
    return -1;
  }

  /** Returns the node to the right of this one on its level, or null. */
  @Nullable Node<E> next() {
    if (holder == null) {
      return null;
    }
    int index = holder.indexOf(this) + 1;
    if (index < holder.size) {
      return holder.child(index);
    }
    Node<E> uncle = holder.next();
    return uncle == null ? null : uncle.child(0);
  }

  void copyElementsTo(Object[] array, int offset) {
    System.arraycopy(elements, start, array, offset, size);
  }

  void copyArrivalsTo(long[] array, int offset) {
    System.arraycopy(arrivals, start, array, offset, size);
  }

  // Changing

  void set(int index, @Nullable E element, long arrival) {
    elements[start + index] = element;
    arrivals[start + index] = arrival;
  }

  void setLink(int index, @Nullable Link<E> link) {
    if (link != null) {
      link.holder = this;
      linked = true;
    }
    links[start + index] = link;
  }

  /** The node is not full. */
  void insert(int index, @Nullable E element, long arrival, @Nullable Link<E> link) {
    if (start + size == WIDTH || (start > 0 && index < size / 2)) {
      shift(start, start - 1, index);
      start--;
    } else {
      shift(start + index, start + index + 1, size - index);
    }
    size++;
    set(index, element, arrival);
    setLink(index, link);
  }

  void remove(int index) {
    if (index < size / 2) {
      shift(start, start + 1, index);
      erase(start++);
    } else {
      shift(start + index + 1, start + index, size - index - 1);
      erase(start + size - 1);
    }
    size--;
  }

  /** Moves the items from {@code index} on to the end of a node that has room for them. */
  void moveTail(int index, Node<E> target) {
    int count = size - index;
    target.alignLeft();
    for (int i = 0; i < count; i++) {
      target.setLink(target.size + i, link(index + i));
    }
    System.arraycopy(elements, start + index, target.elements, target.size, count);
    System.arraycopy(arrivals, start + index, target.arrivals, target.size, count);
    target.size += count;
    size = index;
    eraseFrom(start + size);
  }

  /** Makes an empty node as good as new. */
  void reset() {
    holder = null;
    start = 0;
    linked = false;
  }

  private void alignLeft() {
    if (start > 0) {
      shift(start, 0, size);
      start = 0;
      eraseFrom(size);
    }
  }

  private void shift(int from, int to, int count) {
    if (count > 0) {
      System.arraycopy(elements, from, elements, to, count);
      System.arraycopy(arrivals, from, arrivals, to, count);
      if (linked) {
        System.arraycopy(links, from, links, to, count);
      }
    }
  }

  private void erase(int place) {
    elements[place] = null;
    links[place] = null;
  }

  private void eraseFrom(int place) {
    Arrays.fill(elements, place, WIDTH, null);
    Arrays.fill(links, place, WIDTH, null);
  }
}
