package io.millrace.locking;

import static io.millrace.locking.MinMaxHeap.ROOT;

import io.millrace.locking.HeapSlots.Tracker;
import io.millrace.locking.MinMaxHeap.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A store on a {@link MinMaxHeap}. Its elements have no weight, and ignore the end they enter by.
 */
final class PriorityStore<E> extends ArrayStore<E> {
  private final HeapSlots<E> slots = new HeapSlots<>(INITIAL_LENGTH);
  private final MinMaxHeap<E> heap;

  /** No two elements get the same number, so it both breaks ties and tells occurrences apart. */
  private long arrivals;

  /** Set if a refused element came back while the comparator was failing, and is out of place. */
  private boolean disordered;

  PriorityStore(Comparator<? super E> order) {
    heap = new MinMaxHeap<>(slots, order);
  }

  /** The comparator runs half-way through a change, which a second change would derail. */
  @Override
  void checkMayChange() {
    if (heap.isComparing()) {
      throw new ConcurrentModificationException("A comparator cannot change the queue");
    }
  }

  // Adding

  @Override
  void add(End ignored, E element, int noWeight) {
    add(element, null);
  }

  void addTracked(Tracker<E> tracker) {
    slots.allowTrackers();
    add(tracker.element(), tracker);
  }

  private void add(E element, @Nullable Tracker<E> tracker) {
    checkMayChange();
    reserve(1);
    append(element, arrivals++, tracker);
    countAdded(1);
  }

  @Override
  void addAll(Batch<E> batch, int from, int to) {
    checkMayChange();
    reserve(to - from);
    int[] restingSlots = new int[to - from];
    int done = 0;
    try {
      for (; done < restingSlots.length; done++) {
        restingSlots[done] = append(batch.get(from + done), arrivals++, null);
      }
    } catch (Throwable failure) {
      while (done > 0) {
        heap.unfill(size(), restingSlots[--done]);
        changed(-1, 0);
      }
      throw failure;
    }
    countAdded(done);
  }

  /** Drops whichever would be served last. On a tie that is the newcomer. */
  @Override
  E addEvicting(End ignored, E element, int noWeight) {
    checkMayChange();
    int last = slotAt(End.LAST);
    E dropped = element;
    if (heap.compare(element, slots.element(last)) < 0) {
      dropped = slots.element(last);
      Tracker<E> tracker = slots.tracker(last);
      replace(last, element, null);
      Tracker.release(tracker);
    }
    countAdded(1);
    return dropped;
  }

  /** Returns false if the element had already left. */
  boolean update(Tracker<E> tracker, E element) {
    if (!tracker.isQueued()) {
      return false;
    }
    checkMayChange();
    checkIfAlone(element, size() - 1);
    replace(tracker.slot(), element, tracker);
    tracker.setElement(element);
    return true;
  }

  /** Returns the slot in which the element came to rest. */
  private int append(E element, long arrival, @Nullable Tracker<E> tracker) {
    checkIfAlone(element, size());
    int slot = heap.fill(size() + 1, size() + 1, element, arrival, tracker);
    changed(1, 0);
    return slot;
  }

  /** An element that meets no other is not compared, yet might break every later insert. */
  private void checkIfAlone(E element, int others) {
    if (others == 0) {
      heap.compare(element, element);
    }
  }

  private void replace(int slot, E element, @Nullable Tracker<E> tracker) {
    heap.fill(slot, size(), element, arrivals++, tracker);
    changed(0, 0);
  }

  // Removing

  @Override
  E remove(End end) {
    return removeAt(slotAt(end));
  }

  /** Returns false if the element had already left. */
  boolean remove(Tracker<E> tracker) {
    boolean queued = tracker.isQueued();
    if (queued) {
      removeAt(tracker.slot());
    }
    return queued;
  }

  @Override
  void moveFirstTo(Collection<? super E> sink) {
    int first = slotAt(End.FIRST);
    long arrival = slots.arrival(first);
    Tracker<E> tracker = slots.tracker(first);
    E element = removeAt(first);
    try {
      lend(element, sink);
    } catch (Throwable refusal) {
      takeBack(element, arrival, tracker);
      throw refusal;
    }
  }

  /** Cannot fail. A comparator that goes on throwing will be heard by the next call. */
  private void takeBack(E element, long arrival, @Nullable Tracker<E> tracker) {
    try {
      append(element, arrival, tracker);
    } catch (Throwable comparatorFailed) {
      changed(1, 0);
      slots.put(size(), element, arrival, tracker);
      disordered = true;
    }
  }

  @Override
  boolean removeEqual(End end, Object target) {
    int best = 0;
    for (int slot = nextEqual(ROOT, target); slot <= size(); slot = nextEqual(slot + 1, target)) {
      best = best == 0 ? slot : heap.nearerOf(end, slot, best);
    }
    if (best != 0) {
      removeAt(best);
    }
    return best != 0;
  }

  @Override
  boolean removeIf(Predicate<? super E> filter) {
    checkMayChange();
    List<Entry<E>> sorted = sortedIfComparable();
    List<Entry<E>> entries = sorted != null ? sorted : heap.entries(size());
    BitSet victims = select(index -> entries.get(index).element(), filter);
    if (victims.isEmpty()) {
      return false;
    }
    List<Entry<E>> survivors = new ArrayList<>(size() - victims.cardinality());
    for (int i = victims.nextClearBit(0); i < size(); i = victims.nextClearBit(i + 1)) {
      survivors.add(entries.get(i));
    }
    if (sorted == null) {
      heap.sort(survivors);
    }
    clear();
    heap.layOut(survivors);
    changed(survivors.size(), 0);
    return true;
  }

  /** Null if the comparator throws: the elements that it throws on may be about to be removed. */
  private @Nullable List<Entry<E>> sortedIfComparable() {
    try {
      return heap.sorted(size());
    } catch (ConcurrentModificationException meddling) {
      throw meddling;
    } catch (RuntimeException incomparable) {
      return null;
    }
  }

  @Override
  void clear() {
    checkMayChange();
    for (int slot = ROOT; slot <= size(); slot++) {
      Tracker.release(slots.tracker(slot));
      slots.clear(slot);
    }
    changed(-size(), 0);
  }

  private E removeAt(int slot) {
    checkMayChange();
    E element = slots.element(slot);
    Tracker<E> tracker = slots.tracker(slot);
    int last = size();
    if (slot < last) {
      heap.fill(slot, last - 1, slots.element(last), slots.arrival(last), slots.tracker(last));
    }
    slots.clear(last);
    Tracker.release(tracker);
    changed(-1, 0);
    return element;
  }

  // Reading

  @Override
  E peek(End end) {
    return slots.element(slotAt(end));
  }

  @Override
  int weightAt(int index) {
    return 0;
  }

  @Override
  boolean contains(Object target) {
    return nextEqual(ROOT, target) <= size();
  }

  @Override
  void copyTo(Object[] array) {
    int index = 0;
    for (Entry<E> entry : heap.sorted(size())) {
      array[index++] = entry.element();
    }
  }

  @Override
  Snapshot<E> snapshot() {
    List<Entry<E>> sorted = heap.sorted(size());
    List<E> elements = new ArrayList<>(size());
    long[] walkedArrivals = new long[size()];
    for (int i = 0; i < size(); i++) {
      elements.add(sorted.get(i).element());
      walkedArrivals[i] = sorted.get(i).arrival();
    }
    return new Snapshot<>(elements, new Remover(walkedArrivals));
  }

  @Override
  void resize(int length) {
    slots.resize(length);
  }

  @Override
  void dropArrays() {
    slots.dropArrays();
  }

  private int slotAt(End end) {
    if (disordered && !heap.isComparing()) {
      reorder();
    }
    return heap.slotAt(end, size());
  }

  /** Lets each element in turn join the heap of those before it. */
  private void reorder() {
    changed(0, 0);
    for (int slot = ROOT; slot <= size(); slot++) {
      heap.fill(slot, slot, slots.element(slot), slots.arrival(slot), slots.tracker(slot));
    }
    disordered = false;
  }

  /** Returns the first slot from {@code start} on with an equal element, or one past the last. */
  private int nextEqual(int start, Object target) {
    long before = changes();
    int slot = start;
    for (; slot <= size(); slot++) {
      boolean equal = target.equals(slots.element(slot));
      checkUnchanged(before, "equals");
      if (equal) {
        break;
      }
    }
    return slot;
  }

  /**
   * Removes for an iterator. Most remove little or nothing, so it searches at first. Only if the
   * removals go on does it track its elements, which takes memory but needs no more searches.
   */
  private final class Remover implements IntConsumer {
    /** So many searches cost less than the sort that made the iterator. */
    private static final int SEARCHES = 16;

    private final long[] walkedArrivals;
    private int searches;

    /** Once it tracks: the walked arrivals in rising order, and the tracker of each. */
    private long[] risingArrivals = {};

    private @Nullable Tracker<E> @Nullable [] trackers;

    Remover(long[] walkedArrivals) {
      this.walkedArrivals = walkedArrivals;
    }

    @Override
    public void accept(int index) {
      // An element that a sink holds would get no tracker, and might come back.
      if (trackers == null && searches >= SEARCHES && lent() == 0) {
        trackWalked();
      }
      long arrival = walkedArrivals[index];
      if (trackers == null) {
        searchAndRemove(arrival);
        return;
      }
      Tracker<E> tracker = trackers[Arrays.binarySearch(risingArrivals, arrival)];
      if (tracker != null && tracker.isQueued() && slots.arrival(tracker.slot()) == arrival) {
        removeAt(tracker.slot());
      }
    }

    private void searchAndRemove(long arrival) {
      searches++;
      for (int slot = ROOT; slot <= size(); slot++) {
        if (slots.arrival(slot) == arrival) {
          removeAt(slot);
          return;
        }
      }
    }

    private void trackWalked() {
      checkMayChange();
      changed(0, 0); // A removeIf under way has a copy of the slots without these trackers.
      risingArrivals = walkedArrivals.clone();
      Arrays.sort(risingArrivals);
      @Nullable Tracker<E>[] found = HeapSlots.newTrackers(risingArrivals.length);
      for (int slot = ROOT; slot <= size(); slot++) {
        int rank = Arrays.binarySearch(risingArrivals, slots.arrival(slot));
        if (rank >= 0) {
          found[rank] = slots.track(slot);
        }
      }
      trackers = found;
    }
  }
}
