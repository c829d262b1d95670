package io.millrace.locking;

import org.jspecify.annotations.Nullable;

/**
 * The arrays of a heap. Slots count from 1. Each holds an element, its arrival number, and a {@link
 * Tracker} if somebody needs to find that element again.
 */
final class HeapSlots<E> {
  /*
   * What a slot holds lies in a cell of the arrays, and `cells` says in which. So a move from slot
   * to slot swaps two ints, and stores no reference: the garbage collector would have to track each
   * such store, which costs more than the rest of the move.
   *
   * Invariant: `cells` is a permutation, and the cell of a slot beyond the heap holds no reference.
   */

  /** Follows one element from slot to slot, so that removing it needs no search. */
  static final class Tracker<E> {
    private static final int LEFT = 0;

    private E element;
    private int slot = LEFT;

    Tracker(E element) {
      this.element = element;
    }

    /** Returns the element that it tracks, or tracked last. */
    E element() {
      return element;
    }

    void setElement(E element) {
      this.element = element;
    }

    boolean isQueued() {
      return slot != LEFT;
    }

    int slot() {
      return slot;
    }

    /** Call this once the element has left. */
    static void release(@Nullable Tracker<?> tracker) {
      if (tracker != null) {
        tracker.slot = LEFT;
      }
    }
  }

  private static final int[] NO_CELLS = {};
  private static final Object[] NO_ELEMENTS = {};
  private static final long[] NO_ARRIVALS = {};

  private int[] cells = NO_CELLS;
  private @Nullable Object[] elements = NO_ELEMENTS;
  private long[] arrivals = NO_ARRIVALS;

  /** Null until something is tracked. */
  private @Nullable Tracker<E> @Nullable [] trackers;

  HeapSlots(int length) {
    resize(length);
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // A slot in use holds an E.
  E element(int slot) {
    return (E) elements[cells[slot]];
  }

  long arrival(int slot) {
    return arrivals[cells[slot]];
  }

  @Nullable Tracker<E> tracker(int slot) {
    return trackers == null ? null : trackers[cells[slot]];
  }

  /** Call this before a tracker is first put in a slot. */
  void allowTrackers() {
    if (trackers == null) {
      trackers = newTrackers(elements.length);
    }
  }

  /** Returns the tracker of the element in that slot, which is given one if it has none. */
  Tracker<E> track(int slot) {
    Tracker<E> tracker = tracker(slot);
    if (tracker == null) {
      allowTrackers();
      tracker = new Tracker<>(element(slot));
      put(slot, element(slot), arrival(slot), tracker);
    }
    return tracker;
  }

  void put(int slot, E element, long arrival, @Nullable Tracker<E> tracker) {
    int cell = cells[slot];
    elements[cell] = element;
    arrivals[cell] = arrival;
    if (trackers != null) {
      trackers[cell] = tracker;
    }
    tellTracker(slot);
  }

  /** Moves an element to a vacant slot. The one that it leaves must be filled or cleared next. */
  void move(int from, int vacant) {
    int cell = cells[from];
    cells[from] = cells[vacant];
    cells[vacant] = cell;
    tellTracker(vacant);
  }

  void clear(int slot) {
    elements[cells[slot]] = null;
    if (trackers != null) {
      trackers[cells[slot]] = null;
    }
  }

  /** Allocates before it changes anything. Afterwards each slot has the cell of its own number. */
  void resize(int length) {
    int[] newCells = new int[length + 1];
    @Nullable Object[] newElements = new Object[length + 1];
    long[] newArrivals = new long[length + 1];
    @Nullable Tracker<E>[] newTrackers = trackers == null ? null : newTrackers(length + 1);
    for (int slot = 0; slot <= length; slot++) {
      newCells[slot] = slot;
      if (slot < cells.length) {
        newElements[slot] = element(slot);
        newArrivals[slot] = arrival(slot);
        if (newTrackers != null) {
          newTrackers[slot] = tracker(slot);
        }
      }
    }
    cells = newCells;
    elements = newElements;
    arrivals = newArrivals;
    trackers = newTrackers;
  }

  void dropArrays() {
    cells = NO_CELLS;
    elements = NO_ELEMENTS;
    arrivals = NO_ARRIVALS;
    trackers = null;
  }

  private void tellTracker(int slot) {
    Tracker<E> tracker = tracker(slot);
    if (tracker != null) {
      tracker.slot = slot;
    }
  }

  @SuppressWarnings("unchecked") // It will hold only this heap's trackers.
  static <E> @Nullable Tracker<E>[] newTrackers(int length) {
    return (Tracker<E>[]) new Tracker<?>[length];
  }
}
