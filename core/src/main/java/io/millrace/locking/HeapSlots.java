package io.millrace.locking;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The arrays of a heap. Slots count from 1. Each holds an element, its arrival number, and a {@link
 * Tracker} if somebody needs to find that element again.
 */
final class HeapSlots<E> {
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

  private static final Object[] NO_ELEMENTS = {};
  private static final long[] NO_ARRIVALS = {};

  private @Nullable Object[] elements;
  private long[] arrivals;

  /** Null until something is tracked. */
  private @Nullable Tracker<E> @Nullable [] trackers;

  HeapSlots(int length) {
    elements = new Object[length + 1];
    arrivals = new long[length + 1];
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // A slot in use holds an E.
  E element(int slot) {
    return (E) elements[slot];
  }

  long arrival(int slot) {
    return arrivals[slot];
  }

  @Nullable Tracker<E> tracker(int slot) {
    return trackers == null ? null : trackers[slot];
  }

  /** Call this before a tracker is first put in a slot. */
  @SuppressWarnings("unchecked") // It will hold only this heap's trackers.
  void allowTrackers() {
    if (trackers == null) {
      trackers = (Tracker<E>[]) new Tracker<?>[elements.length];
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
    elements[slot] = element;
    arrivals[slot] = arrival;
    if (trackers != null) {
      trackers[slot] = tracker;
    }
    if (tracker != null) {
      tracker.slot = slot;
    }
  }

  void copy(int from, int to) {
    put(to, element(from), arrival(from), tracker(from));
  }

  void clear(int slot) {
    elements[slot] = null;
    if (trackers != null) {
      trackers[slot] = null;
    }
  }

  void resize(int length) {
    @Nullable Object[] newElements = Arrays.copyOf(elements, length + 1);
    long[] newArrivals = Arrays.copyOf(arrivals, length + 1);
    if (trackers != null) {
      trackers = Arrays.copyOf(trackers, length + 1); // The last step that can fail.
    }
    elements = newElements;
    arrivals = newArrivals;
  }

  void dropArrays() {
    elements = NO_ELEMENTS;
    arrivals = NO_ARRIVALS;
    trackers = null;
  }
}
