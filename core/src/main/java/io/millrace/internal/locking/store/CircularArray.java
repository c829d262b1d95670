package io.millrace.internal.locking.store;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A list on a circular array, which doubles as it fills: O(1) at both ends and by index. */
public final class CircularArray<E> extends Store<E> implements Arrivals {
  /*
   * Invariants
   *  1. Element i is in slot (head + i) mod length, and every other slot is null.
   *  2. Each element travels with its weight, its arrival, and an id that no other has had. By
   *     that an iterator finds the very occurrence that it returned, wherever that has moved since.
   *  3. While idsAscend is set, ids rise from the first element to the last. Appends count
   *     up from 0 and other inserts down from -1, so working at the ends keeps that true.
   */

  private static final int INITIAL_LENGTH = 8;

  /** A little under {@code Integer.MAX_VALUE}, which some JVMs refuse. */
  private static final int MAX_LENGTH = Integer.MAX_VALUE - 8;

  private static final Object[] NO_ELEMENTS = {};
  private static final long[] NO_LONGS = {};
  private static final int[] NO_WEIGHTS = {};

  private @Nullable Object[] elements = new Object[INITIAL_LENGTH];
  private long[] ids = new long[INITIAL_LENGTH];

  /** Null if nothing has any weight. */
  private int @Nullable [] weights;

  /** Null if no times are kept. Only a store that is first in, first out may keep them. */
  private long @Nullable [] arrivals;

  private long now;
  private long occupiedSince;

  /** The size below which the arrays are too long; 0 if they never are. */
  private int shrinkBelow;

  private int head;
  private long appends;
  private long lowestId;
  private boolean idsAscend = true;

  public static <E> CircularArray<E> withWeights() {
    CircularArray<E> array = new CircularArray<>();
    array.weights = new int[INITIAL_LENGTH];
    return array;
  }

  public static <E> CircularArray<E> withArrivals() {
    CircularArray<E> array = new CircularArray<>();
    array.arrivals = new long[INITIAL_LENGTH];
    return array;
  }

  // At the ends

  @Override
  public void add(QueueEnd end, E element, int weight) {
    reserve(1);
    if (arrivals != null) {
      arrivals[slotOf(size())] = now;
      occupiedSince = size() == 0 ? now : occupiedSince;
    }
    push(end, element, end == QueueEnd.LAST ? appends++ : --lowestId, weight);
    countAdded(1);
  }

  @Override
  public void addAll(WeighedBatch<E> batch, int from, int to) {
    reserve(to - from);
    for (int i = from; i < to; i++) {
      add(QueueEnd.LAST, batch.get(i), batch.weightAt(i));
    }
  }

  @Override
  public E addEvicting(QueueEnd end, E element, int weight) {
    if (end == QueueEnd.FIRST) {
      E dropped = remove(QueueEnd.LAST);
      add(end, element, weight);
      return dropped;
    }
    // The usual case, in one step.
    int first = head;
    int afterLast = slotOf(size());
    E dropped = elementIn(first);
    changed(-1, -weightIn(first)); // Two changes, or indexOf would take it for a plain append.
    changed(1, weight);
    countAdded(1);
    head = first + 1 == elements.length ? 0 : first + 1;
    if (afterLast != first) { // They are one slot if all are in use.
      elements[first] = null;
    }
    fill(afterLast, element, appends++, weight);
    return dropped;
  }

  @Override
  public E peek(QueueEnd end) {
    return get(indexAt(end));
  }

  @Override
  public E remove(QueueEnd end) {
    int index = indexAt(end);
    E element = get(index);
    cut(end, weightAt(index));
    return element;
  }

  @Override
  public void moveFirstTo(Collection<? super E> destination) {
    long id = idAt(0);
    int weight = weightAt(0);
    long arrival = arrivalAt(0);
    E element = remove(QueueEnd.FIRST);
    try {
      lend(element, destination);
    } catch (Throwable refusal) {
      idsAscend &= size() == 0 || id < idAt(0);
      push(QueueEnd.FIRST, element, id, weight);
      setArrival(0, arrival);
      occupiedSince = arrival - occupiedSince < 0 ? arrival : occupiedSince;
      throw refusal;
    }
  }

  // By index

  public E get(int index) {
    return elementIn(slotOf(index));
  }

  @Override
  public int weightAt(int index) {
    return weightIn(slotOf(index));
  }

  /** The new element inherits the weight, but not the id. */
  public E set(int index, E element) {
    E old = get(index);
    write(index, element, --lowestId, weightAt(index));
    reordered();
    return old;
  }

  /** Moves the shorter side outwards. The new element weighs nothing. */
  public void insert(int index, E element) {
    QueueEnd end = nearerEnd(index);
    add(end, element, 0);
    long id = idAt(indexAt(end));
    slide(indexAt(end), index);
    write(index, element, id, 0);
    reordered();
  }

  /** Moves the shorter side inwards. */
  public E removeAt(int index) {
    E element = get(index);
    int weight = weightAt(index);
    QueueEnd end = nearerEnd(index);
    slide(index, indexAt(end));
    cut(end, weight);
    return element;
  }

  /** Carries elements from one end to the other, whichever way round is shorter. */
  public void rotate(int distance) {
    int size = size();
    int forwards = size == 0 ? 0 : Math.floorMod(distance, size);
    QueueEnd from = forwards < size - forwards ? QueueEnd.LAST : QueueEnd.FIRST;
    for (int steps = Math.min(forwards, size - forwards); steps > 0; steps--) {
      long id = idAt(indexAt(from));
      int weight = weightAt(indexAt(from));
      push(from.opposite(), remove(from), id, weight);
      reordered();
    }
  }

  public void reverse() {
    for (int low = 0, high = size() - 1; low < high; low++, high--) {
      E element = get(low);
      long id = idAt(low);
      int weight = weightAt(low);
      copy(high, low);
      write(high, element, id, weight);
      reordered();
    }
  }

  // Times

  @Override
  public void setNow(long nanos) {
    now = nanos;
  }

  @Override
  public long arrivalAt(int index) {
    return arrivals == null ? 0 : arrivals[slotOf(index)];
  }

  @Override
  public long occupiedSince() {
    return occupiedSince;
  }

  private void setArrival(int index, long nanos) {
    if (arrivals != null) {
      arrivals[slotOf(index)] = nanos;
    }
  }

  // As a whole

  /** Returns the index of the equal element nearest that end, or -1. */
  public int indexOf(QueueEnd end, Object target) {
    int size = size();
    long otherChanges = changes() - appends; // An append moves nothing, so equals may do that.
    for (int distance = 0; distance < size; distance++) {
      int index = end == QueueEnd.FIRST ? distance : size - 1 - distance;
      boolean equal = target.equals(get(index));
      checkUnchanged(otherChanges + appends, "equals");
      if (equal) {
        return index;
      }
    }
    return -1;
  }

  @Override
  public boolean contains(Object target) {
    return indexOf(QueueEnd.FIRST, target) >= 0;
  }

  @Override
  public boolean removeEqual(QueueEnd end, Object target) {
    return removeIfFound(indexOf(end, target));
  }

  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    BitSet victims = select(this::get, filter);
    int kept = 0;
    long freedWeight = 0;
    for (int i = 0; i < size(); i++) {
      if (victims.get(i)) {
        freedWeight += weightAt(i);
      } else {
        copy(i, kept++);
      }
    }
    truncate(kept, freedWeight);
    return !victims.isEmpty();
  }

  @Override
  public void clear() {
    truncate(0, weight());
  }

  @Override
  public void copyTo(Object[] array) {
    unwrap(elements, array);
  }

  @Override
  public RemovableCopy<E> snapshot() {
    IdRanges copied = new IdRanges(size(), this::idAt);
    return new RemovableCopy<>(
        Arrays.asList(toArray()), index -> removeIfFound(indexOfId(copied.get(index))));
  }

  private boolean removeIfFound(int index) {
    if (index >= 0) {
      removeAt(index);
    }
    return index >= 0;
  }

  /** Bisects if it can. If not, it works inwards, which costs no more than the removal does. */
  private int indexOfId(long id) {
    int low = 0;
    int high = size() - 1;
    while (low <= high) {
      if (idAt(low) == id || idAt(high) == id) {
        return idAt(low) == id ? low : high;
      }
      int middle = (low + high) >>> 1;
      if (!idsAscend) {
        low++;
        high--;
      } else if (idAt(middle) < id) {
        low = middle + 1;
      } else {
        high = middle == high ? high - 1 : middle;
      }
    }
    return -1;
  }

  // The length of the arrays

  @Override
  public void reserve(int more) {
    long needed = (long) size() + lent() + more;
    if (needed > elements.length) {
      grow(needed);
    }
  }

  @Override
  public boolean isOversized() {
    return size() < shrinkBelow;
  }

  /**
   * Leaves the arrays half full. They were under a quarter full, so the removals since the last
   * resize have paid for the copy.
   */
  @Override
  public void shrink() {
    try {
      resize(Math.max(KEPT_ROOM, 2 * (size() + lent())));
    } catch (OutOfMemoryError full) {
      if (size() + lent() == 0) {
        dropArrays();
      } else {
        // The long arrays still work. Each attempt costs a full collection, so make few of them.
        shrinkBelow = size() / 8 + 1;
      }
    }
  }

  private void grow(long needed) {
    if (needed > MAX_LENGTH) {
      throw new OutOfMemoryError("No array can hold " + needed + " elements");
    }
    resize((int) Math.min(Math.max(needed, 2L * elements.length), MAX_LENGTH));
  }

  private void resize(int length) {
    Object[] newElements = new Object[length];
    long[] newIds = new long[length];
    int[] newWeights = weights == null ? null : new int[length];
    long[] newArrivals = arrivals == null ? null : new long[length];
    unwrap(elements, newElements);
    unwrap(ids, newIds);
    if (weights != null && newWeights != null) {
      unwrap(weights, newWeights);
    }
    if (arrivals != null && newArrivals != null) {
      unwrap(arrivals, newArrivals);
    }
    elements = newElements;
    ids = newIds;
    weights = newWeights;
    arrivals = newArrivals;
    head = 0;
    shrinkBelow = length > KEPT_ROOM ? length / 4 : 0;
  }

  /** For an empty store. Allocates nothing. */
  private void dropArrays() {
    elements = NO_ELEMENTS;
    ids = NO_LONGS;
    weights = weights == null ? null : NO_WEIGHTS;
    arrivals = arrivals == null ? null : NO_LONGS;
    head = 0;
    shrinkBelow = 0;
  }

  // Slots

  /** There is a free slot. */
  private void push(QueueEnd end, E element, long id, int weight) {
    idsAscend |= size() == 0;
    if (end == QueueEnd.FIRST) {
      head = slotOf(elements.length - 1);
    }
    changed(1, weight);
    write(indexAt(end), element, id, weight);
  }

  /** Gives up the slot at that end, and the weight of the element that is leaving. */
  private void cut(QueueEnd end, int weight) {
    elements[slotOf(indexAt(end))] = null;
    if (end == QueueEnd.FIRST) {
      head = slotOf(1);
    }
    changed(-1, -weight);
  }

  private void truncate(int newSize, long freedWeight) {
    if (newSize < size()) {
      for (int i = newSize; i < size(); i++) {
        elements[slotOf(i)] = null;
      }
      changed(newSize - size(), -freedWeight);
    }
  }

  private void reordered() {
    idsAscend = false;
    changed(0, 0);
  }

  /** Moves the gap at index {@code from} to index {@code to}, past the elements between. */
  private void slide(int from, int to) {
    int step = from < to ? 1 : -1;
    for (int gap = from; gap != to; gap += step) {
      copy(gap + step, gap);
    }
  }

  private void copy(int from, int to) {
    write(to, get(from), idAt(from), weightAt(from));
    setArrival(to, arrivalAt(from));
  }

  private void write(int index, E element, long id, int weight) {
    fill(slotOf(index), element, id, weight);
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // A slot in use holds an E.
  private E elementIn(int slot) {
    return (E) elements[slot];
  }

  private int weightIn(int slot) {
    return weights == null ? 0 : weights[slot];
  }

  private void fill(int slot, E element, long id, int weight) {
    ids[slot] = id;
    if (weights != null) {
      weights[slot] = weight;
    }
    elements[slot] = element; // Last, as fields are read again after the collector's barrier.
  }

  /** Copies the slots in use from one of our arrays to the start of another. */
  private void unwrap(Object from, Object to) {
    int toTheEnd = elements.length - head;
    int straight = size() < toTheEnd ? size() : toTheEnd;
    System.arraycopy(from, head, to, 0, straight);
    System.arraycopy(from, 0, to, straight, size() - straight);
  }

  private long idAt(int index) {
    return ids[slotOf(index)];
  }

  private QueueEnd nearerEnd(int index) {
    return index < size() - index ? QueueEnd.FIRST : QueueEnd.LAST;
  }

  private int indexAt(QueueEnd end) {
    return end == QueueEnd.FIRST ? 0 : size() - 1;
  }

  /** Subtracts first, because {@code head + index} could overflow. */
  private int slotOf(int index) {
    int slot = head - (elements.length - index);
    return slot < 0 ? slot + elements.length : slot;
  }
}
