package io.millrace.locking;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * The data structure under a {@link LockingQueue}: single-threaded, unbounded, and unchanged by a
 * call that throws.
 */
interface Store<E> {
  int size();

  /** Returns how many elements were ever added. */
  long added();

  /** Adds at that end, unless the store has an order of its own. */
  void add(End end, E element);

  /** Adds {@code elements[from]} up to {@code elements[to - 1]}, as if at the last end. */
  void addAll(E[] elements, int from, int to);

  /** Adds to a store that is not empty, and returns the element that left to keep its size. */
  E addEvicting(End end, E element);

  /** The store is not empty. */
  E peek(End end);

  /** The store is not empty. */
  E remove(End end);

  /** Indexes run from 0 to {@code size() - 1}, in whatever order suits the store. */
  E get(int index);

  /** Returns the index of the equal element that would be served nearest that end, or -1. */
  int indexOf(End end, Object target);

  E removeAt(int index);

  void removeAll(BitSet indexes);

  void clear();

  /** Copies the elements in serving order, starting at that end. */
  Snapshot<E> snapshot(End end);

  /** {@code remove} takes an index into {@code elements}, and ignores an element that has left. */
  record Snapshot<E>(List<E> elements, IntConsumer remove) {}
}
