package io.millrace.locking;

import io.millrace.locking.HeapSlots.Tracker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Arranges slots 1 to {@code size} so that both the first and the last to be served are at hand.
 */
final class MinMaxHeap<E> {
  /*
   * The min-max heap of Atkinson, Sack, Santoro and Strothotte (1986)
   *
   * Slot i has the children 2i and 2i + 1. Levels belong to the two ends by turns, and the root's
   * belongs to the first.
   *
   * Invariants
   *  1. An element is served nearer its level's end than all its descendants. So the root is first,
   *     and one of its children last.
   *  2. Ties go to the earlier arrival, which makes the order total and the queue stable.
   *
   * Every change puts one element into a heap that has one vacant slot, as bottom-up heapsort does.
   * The vacancy sinks to a leaf, two levels a step, each time taking the place of the grandchild
   * nearest its end. The element then rises from that leaf, usually by very little. That makes
   * about three comparisons and one move for two levels, where a binary heap's sift makes four and
   * two.
   *
   * The comparator is the user's: it may throw, or read the queue, at any call. So fill() compares
   * first and moves afterwards. It need not record its path, since a slot's number names all its
   * ancestors.
   */

  static final int ROOT = 1;

  /** What a slot held when the heap was sorted. */
  record Entry<E>(E element, long arrival, @Nullable Tracker<E> tracker) {}

  private final HeapSlots<E> slots;
  private final Comparator<? super E> order;

  /** How many calls that use the comparator are under way; it may itself make such a call. */
  private int comparing;

  MinMaxHeap(HeapSlots<E> slots, Comparator<? super E> order) {
    this.slots = slots;
    this.order = order;
  }

  /** Returns whether the caller is, or was called by, the comparator. */
  boolean isComparing() {
    return comparing > 0;
  }

  int compare(E left, E right) {
    comparing++;
    try {
      return order.compare(left, right);
    } finally {
      comparing--;
    }
  }

  /** Returns whichever of two slots holds the element that is served nearer that end. */
  int nearerOf(End end, int slot, int otherSlot) {
    comparing++;
    try {
      return nearer(end == End.FIRST, slot, otherSlot);
    } finally {
      comparing--;
    }
  }

  int slotAt(End end, int size) {
    if (end == End.FIRST || size == 1) {
      return ROOT;
    }
    return size == 2 ? 2 : nearerOf(End.LAST, 2, 3);
  }

  /**
   * Puts an element into a heap of {@code size} slots, overwriting what the vacant one held.
   *
   * @return the slot in which the element came to rest
   */
  int fill(int vacant, int size, E element, long arrival, @Nullable Tracker<E> tracker) {
    boolean first = isOfFirstEnd(vacant);
    int gap;
    int rest;
    comparing++;
    try {
      int leaf = sink(first, vacant, size);
      gap = leaf;
      // Take back the steps that would have lifted something above the element.
      while (gap > vacant && isNearer(first, element, arrival, gap)) {
        gap = above(first, gap);
      }
      rest = gap == leaf ? rise(!first, element, arrival, leaf) : gap;
      if (rest == vacant) {
        rest = rise(first, element, arrival, vacant);
      }
    } finally {
      comparing--;
    }
    pullUp(vacant, gap);
    pushDown(rest, gap);
    slots.put(rest, element, arrival, tracker);
    return rest;
  }

  /** Undoes, with no comparison, the latest fill of a new last slot. */
  void unfill(int last, int rest) {
    pullUp(rest, last);
    slots.clear(last);
  }

  List<Entry<E>> sorted(int size) {
    return sort(entries(size));
  }

  List<Entry<E>> entries(int size) {
    List<Entry<E>> entries = new ArrayList<>(size);
    for (int slot = ROOT; slot <= size; slot++) {
      entries.add(new Entry<>(slots.element(slot), slots.arrival(slot), slots.tracker(slot)));
    }
    return entries;
  }

  /** Sorts the list in place, and returns it. */
  List<Entry<E>> sort(List<Entry<E>> entries) {
    entries.sort(
        (left, right) -> {
          int byElement = compare(left.element, right.element);
          return byElement != 0 ? byElement : Long.compare(left.arrival, right.arrival);
        });
    return entries;
  }

  /** Makes a heap of sorted entries with no comparison: each level takes from its own end. */
  void layOut(List<Entry<E>> sorted) {
    int low = 0;
    int high = sorted.size() - 1;
    for (int slot = ROOT; slot <= sorted.size(); slot++) {
      Entry<E> entry = sorted.get(isOfFirstEnd(slot) ? low++ : high--);
      slots.put(slot, entry.element, entry.arrival, entry.tracker);
    }
  }

  // Comparing. Here `first` names an end: the first if true, the last if false.

  /** Returns the leaf that a vacancy reaches from a slot on a level of that end. */
  private int sink(boolean first, int vacant, int size) {
    int slot = vacant;
    while (4L * slot + 3 <= size) {
      // In turn, not in pairs: the best so far usually stays, which a processor can predict.
      int eldest = 4 * slot;
      slot = nearer(first, eldest + 1, eldest);
      slot = nearer(first, eldest + 2, slot);
      slot = nearer(first, eldest + 3, slot);
    }
    int firstLeaf = size / 2 + 1;
    if (slot >= firstLeaf) {
      return slot;
    }
    // Fewer than four grandchildren: choose among them and any child that is a leaf.
    int best = 4L * slot <= size ? 4 * slot : 2 * slot;
    for (long grandchild = 4L * slot + 1; grandchild <= size; grandchild++) {
      best = nearer(first, best, (int) grandchild);
    }
    int right = 2 * slot + 1;
    return right >= firstLeaf && right <= size ? nearer(first, best, right) : best;
  }

  /** Returns the slot that an element reaches from {@code start} through that end's levels. */
  private int rise(boolean first, E element, long arrival, int start) {
    int slot = start;
    int next = above(first, start);
    while (next >= ROOT && isNearer(first, element, arrival, next)) {
      slot = next;
      next /= 4;
    }
    return slot;
  }

  /** Reads the arrivals only on a tie, which saves a large heap half its cache misses. */
  private int nearer(boolean first, int slot, int otherSlot) {
    int left = first ? slot : otherSlot;
    int right = first ? otherSlot : slot;
    int byElement = order.compare(slots.element(left), slots.element(right));
    if (byElement > 0) {
      return otherSlot;
    }
    return byElement < 0 || slots.arrival(left) < slots.arrival(right) ? slot : otherSlot;
  }

  private boolean isNearer(boolean first, E element, long arrival, int slot) {
    int byElement = order.compare(element, slots.element(slot));
    if (byElement > 0) {
      return !first;
    }
    return byElement < 0 ? first : (arrival < slots.arrival(slot)) == first;
  }

  // Moving

  /** Moves a vacancy from {@code top} to its descendant, lifting the elements on the way. */
  private void pullUp(int top, int bottom) {
    int vacant = top;
    for (int levels = levelOf(bottom) - levelOf(top); levels > 0; levels -= 2) {
      int next = levels > 2 ? bottom >> (levels - 2) : bottom;
      slots.move(next, vacant);
      vacant = next;
    }
  }

  /** The reverse of {@link #pullUp}. */
  private void pushDown(int top, int bottom) {
    boolean first = isOfFirstEnd(top);
    for (int vacant = bottom; vacant > top; vacant = above(first, vacant)) {
      slots.move(above(first, vacant), vacant);
    }
  }

  /** Returns the nearest ancestor on a level of that end, or 0. */
  private static int above(boolean first, int slot) {
    return isOfFirstEnd(slot) == first ? slot >> 2 : slot >> 1;
  }

  private static boolean isOfFirstEnd(int slot) {
    return (levelOf(slot) & 1) == 0;
  }

  private static int levelOf(int slot) {
    return 31 - Integer.numberOfLeadingZeros(slot);
  }
}
