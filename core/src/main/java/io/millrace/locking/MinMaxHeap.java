package io.millrace.locking;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/** A heap with both its least and its greatest element at hand, stable among equals. */
final class MinMaxHeap<E> implements Store<E> {
  /*
   * The min-max heap of Atkinson, Sack, Santoro and Strothotte (1986)
   *
   * Invariants
   *  1. An entry on an even level (the root is on level 0) is served before all its descendants,
   *     and one on an odd level after them. So the root is first, and one of its children last.
   *  2. Ties go to the earlier arrival, which makes the order total and the queue stable.
   *  3. heap[i].index == i, and an entry that has left has index -1. That lets a handle find its
   *     entry without a search, so removal needs no tombstone.
   *
   * The comparator is the user's and may throw at any call. So entries move only by swaps, each
   * swap is written in a journal, and a change that fails is undone by reading that backwards.
   */

  private static final int JOURNAL_LENGTH = 16;

  /** Enough for any single change. A journal that a bulk change grew past this is not kept. */
  private static final int LONGEST_KEPT_JOURNAL = 256;

  /** An element with its place in the heap. */
  static final class Entry<E> {
    private E element;
    private long arrival;
    private int index = -1;

    private Entry(E element, long arrival) {
      this.element = element;
      this.arrival = arrival;
    }

    E element() {
      return element;
    }

    boolean isQueued() {
      return index >= 0;
    }
  }

  private final Comparator<? super E> order;
  private final ArrayList<Entry<E>> heap = new ArrayList<>();
  private int[] journal = new int[JOURNAL_LENGTH];
  private int journalSize;
  private long arrivals;
  private long added;

  MinMaxHeap(Comparator<? super E> order) {
    this.order = requireNonNull(order, "order");
  }

  @Override
  public int size() {
    return heap.size();
  }

  @Override
  public long added() {
    return added;
  }

  @Override
  public void add(End ignored, E element) {
    addEntry(element);
  }

  Entry<E> addEntry(E element) {
    int sizeBefore = size();
    try {
      Entry<E> entry = append(element);
      commit();
      added++;
      return entry;
    } catch (Throwable failure) {
      undoSwaps();
      truncate(sizeBefore);
      throw failure;
    }
  }

  @Override
  public void addAll(E[] elements, int from, int to) {
    int sizeBefore = size();
    try {
      for (int i = from; i < to; i++) {
        append(elements[i]);
      }
      commit();
      added += to - from;
    } catch (Throwable failure) {
      undoSwaps();
      truncate(sizeBefore);
      throw failure;
    }
  }

  /** Drops whichever would be served last. On a tie that is the newcomer. */
  @Override
  public E addEvicting(End ignored, E element) {
    Entry<E> last = heap.get(indexAt(End.LAST));
    E dropped = element;
    if (order.compare(element, last.element) < 0) {
      replace(last, new Entry<>(element, arrivals++));
      dropped = last.element;
    }
    added++;
    return dropped;
  }

  /** Returns false if the entry had already left. */
  boolean update(Entry<E> entry, E element) {
    if (!entry.isQueued()) {
      return false;
    }
    E oldElement = entry.element;
    long oldArrival = entry.arrival;
    entry.element = element;
    entry.arrival = arrivals++;
    try {
      settle(entry.index);
      commit();
      return true;
    } catch (Throwable failure) {
      undoSwaps();
      entry.element = oldElement;
      entry.arrival = oldArrival;
      throw failure;
    }
  }

  @Override
  public E peek(End end) {
    return get(indexAt(end));
  }

  @Override
  public E get(int index) {
    return heap.get(index).element;
  }

  @Override
  public int indexOf(End end, Object target) {
    int best = -1;
    for (int i = 0; i < size(); i++) {
      if (target.equals(get(i)) && (best < 0 || nearer(end, i, best))) {
        best = i;
      }
    }
    return best;
  }

  @Override
  public E remove(End end) {
    return removeAt(indexAt(end));
  }

  /** Returns false if the entry had already left. */
  boolean remove(Entry<E> entry) {
    boolean queued = entry.isQueued();
    if (queued) {
      removeAt(entry.index);
    }
    return queued;
  }

  @Override
  public E removeAt(int index) {
    Entry<E> leaving = heap.get(index);
    Entry<E> filler = heap.remove(size() - 1);
    try {
      if (index < size()) {
        replace(leaving, filler);
      }
    } catch (Throwable failure) {
      attach(filler);
      throw failure;
    }
    leaving.index = -1;
    return leaving.element;
  }

  /** Rebuilds the heap from the survivors, bottom-up, which takes linear time. */
  @Override
  public void removeAll(BitSet indexes) {
    if (indexes.isEmpty()) {
      return;
    }
    List<Entry<E>> before = new ArrayList<>(heap);
    clear();
    try {
      for (int i = indexes.nextClearBit(0); i < before.size(); i = indexes.nextClearBit(i + 1)) {
        attach(before.get(i));
      }
      for (int i = size() / 2 - 1; i >= 0; i--) {
        sink(i);
        commit(); // The copy serves as the journal.
      }
    } catch (Throwable failure) {
      commit();
      clear();
      before.forEach(this::attach);
      throw failure;
    }
  }

  @Override
  public void clear() {
    truncate(0);
  }

  @Override
  public Snapshot<E> snapshot(End ignored) {
    List<Entry<E>> entries = new ArrayList<>(heap);
    entries.sort(this::compare);
    return new Snapshot<>(
        entries.stream().map(Entry::element).toList(), index -> remove(entries.get(index)));
  }

  @SuppressWarnings({"CheckReturnValue", "ReturnValueIgnored"})
  private Entry<E> append(E element) {
    if (heap.isEmpty()) {
      order.compare(element, element); // Refuse now what would break every later insert.
    }
    Entry<E> entry = new Entry<>(element, arrivals++);
    attach(entry);
    settle(entry.index);
    return entry;
  }

  private void replace(Entry<E> leaving, Entry<E> newcomer) {
    int index = leaving.index;
    place(index, newcomer);
    try {
      settle(index);
      commit();
    } catch (Throwable failure) {
      undoSwaps();
      place(index, leaving);
      throw failure;
    }
    leaving.index = -1;
  }

  /** Restores invariant 1 after the entry at {@code index} changed. */
  private void settle(int index) {
    End end = endOfLevel(index);
    if (index > 0 && nearer(end.opposite(), index, parent(index))) {
      swap(index, parent(index));
      rise(parent(index));
    } else {
      rise(index);
    }
    sink(index);
  }

  private void rise(int start) {
    End end = endOfLevel(start);
    for (int i = start; i > 2 && nearer(end, i, parent(parent(i))); i = parent(parent(i))) {
      swap(i, parent(parent(i)));
    }
  }

  private void sink(int start) {
    End end = endOfLevel(start);
    int index = start;
    while (index < size() / 2) {
      int best = nearestDescendant(end, index);
      if (!nearer(end, best, index)) {
        return;
      }
      swap(best, index);
      if (parent(best) == index) {
        return;
      }
      if (nearer(end, parent(best), best)) {
        swap(best, parent(best));
      }
      index = best;
    }
  }

  /** Looks among the grandchildren, and at a child only if that has no children to beat it. */
  private int nearestDescendant(End end, int index) {
    int best = -1;
    for (int child = 2 * index + 1; child <= 2 * index + 2 && child < size(); child++) {
      int candidate = child < size() / 2 ? nearerChild(end, child) : child;
      if (best < 0 || nearer(end, candidate, best)) {
        best = candidate;
      }
    }
    return best;
  }

  private int nearerChild(End end, int index) {
    int left = 2 * index + 1;
    return left + 1 < size() && nearer(end, left + 1, left) ? left + 1 : left;
  }

  private int indexAt(End end) {
    return end == End.FIRST || size() == 1 ? 0 : nearerChild(End.LAST, 0);
  }

  /** Returns whether entry {@code i} is served nearer that end than entry {@code j}. */
  private boolean nearer(End end, int i, int j) {
    return compare(heap.get(i), heap.get(j)) < 0 == (end == End.FIRST);
  }

  private int compare(Entry<E> a, Entry<E> b) {
    int byElement = order.compare(a.element, b.element);
    return byElement != 0 ? byElement : Long.compare(a.arrival, b.arrival);
  }

  private static End endOfLevel(int index) {
    int level = 31 - Integer.numberOfLeadingZeros(index + 1);
    return level % 2 == 0 ? End.FIRST : End.LAST;
  }

  private static int parent(int index) {
    return (index - 1) / 2;
  }

  private void swap(int i, int j) {
    if (journalSize == journal.length) {
      journal = Arrays.copyOf(journal, 2 * journalSize);
    }
    journal[journalSize++] = i;
    journal[journalSize++] = j;
    exchange(i, j);
  }

  private void commit() {
    journalSize = 0;
    if (journal.length > LONGEST_KEPT_JOURNAL) {
      journal = new int[JOURNAL_LENGTH];
    }
  }

  private void undoSwaps() {
    for (int i = journalSize - 2; i >= 0; i -= 2) {
      exchange(journal[i], journal[i + 1]);
    }
    commit();
  }

  private void exchange(int i, int j) {
    Entry<E> moved = heap.get(i);
    place(i, heap.get(j));
    place(j, moved);
  }

  private void place(int index, Entry<E> entry) {
    heap.set(index, entry);
    entry.index = index;
  }

  private void attach(Entry<E> entry) {
    heap.add(entry);
    entry.index = size() - 1;
  }

  private void truncate(int newSize) {
    while (size() > newSize) {
      heap.remove(size() - 1).index = -1;
    }
  }
}
