package io.millrace.locking;

import static java.util.Objects.requireNonNull;

import io.millrace.BoundedQueue;
import io.millrace.internal.locking.Bounds;
import io.millrace.internal.locking.store.CircularArray;
import io.millrace.internal.locking.store.QueueEnd;
import io.millrace.internal.util.Checks;
import java.util.Collection;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A bounded {@link BlockingDeque} with constant-time indexing, which either blocks when full or,
 * like Python's {@code deque(maxlen=n)}, drops an element from the other end.
 *
 * <pre>{@code
 * BoundedDeque<String> recent = BoundedDeque.evicting(2);
 * recent.addAll(List.of("a", "b", "c")); // [b, c]
 * String newest = recent.peekLast();
 * }</pre>
 *
 * <p>The capacity is anything from 1 to {@code Integer.MAX_VALUE}. Storage starts small and follows
 * the size. One lock guards the deque, so any thread may call any method, and each call is atomic
 * unless it waits part-way. {@code equals}, filters and destinations run under that lock; the
 * {@linkplain io.millrace.locking package's page} says what they may do there.
 *
 * <p>{@link BoundedQueue}'s rules for closing, interrupts and time-outs hold at both ends. {@code
 * addAll} accepts the deque itself, and then appends a snapshot. An index outside the deque gets an
 * {@link IndexOutOfBoundsException} that gives the index and the size.
 *
 * @param <E> the type of the elements
 */
@SuppressWarnings("exports") // JSpecify is optional for users.
public final class BoundedDeque<E> extends LockingQueue<E>
    implements BlockingDeque<E>, BoundedQueue<E> {
  private final CircularArray<E> array;

  private BoundedDeque(
      CircularArray<E> array, int capacity, @Nullable Consumer<? super E> onEvict) {
    super(array, new Bounds(capacity), null, onEvict);
    this.array = array;
  }

  /** Returns a deque that waits or refuses when full, as {@code LinkedBlockingDeque} does. */
  public static <E> BoundedDeque<E> blocking(int capacity) {
    return new BoundedDeque<>(new CircularArray<>(), capacity, null);
  }

  /**
   * Returns a deque on which every insert at an end succeeds at once, if need be by dropping the
   * element at the other end. So a bulk insert keeps the last {@code capacity} elements.
   */
  public static <E> BoundedDeque<E> evicting(int capacity) {
    return evicting(capacity, dropped -> {});
  }

  /**
   * As {@link #evicting(int)}, and tells {@code onEvict} of each dropped element once. It runs on
   * the thread that caused the drop, after the lock is released, and so perhaps on several threads
   * at once. If it throws, the insert stands and the caller gets the exception. It must not insert
   * into this deque: that can drop another element and call it again, until the stack overflows.
   */
  public static <E> BoundedDeque<E> evicting(int capacity, Consumer<? super E> onEvict) {
    return new BoundedDeque<>(new CircularArray<>(), capacity, requireNonNull(onEvict, "onEvict"));
  }

  /**
   * Appends {@code element}; if the deque is full, this drops its first element to make room, even
   * in a blocking deque.
   *
   * @return the dropped element, or null if there was room
   * @throws io.millrace.QueueClosedException if the deque is closed
   */
  public @Nullable E addLastEvicting(E element) {
    return insertions.addEvicting(QueueEnd.LAST, element);
  }

  /** As {@link #addLastEvicting}, but inserts at the front and drops from the back. */
  public @Nullable E addFirstEvicting(E element) {
    return insertions.addEvicting(QueueEnd.FIRST, element);
  }

  /** Returns the element {@code index} places from the front, in constant time. */
  public E get(int index) {
    monitor.lockBriefly();
    try {
      return array.get(checkIndex(index));
    } finally {
      monitor.unlock();
    }
  }

  /**
   * Returns the element {@code index} places from the back, where 0 is the last, in constant time.
   */
  public E getFromLast(int index) {
    monitor.lockBriefly();
    try {
      return array.get(array.size() - 1 - checkIndex(index));
    } finally {
      monitor.unlock();
    }
  }

  /**
   * Replaces an element in constant time and returns the old one. A closed deque allows this. An
   * iterator that returned the old element will not remove the new one.
   */
  public E set(int index, E element) {
    Checks.element(element);
    monitor.lockBriefly();
    try {
      return array.set(checkIndex(index), element);
    } finally {
      monitor.unlock();
    }
  }

  /**
   * Inserts {@code element} so that it has this index, from 0 to the size. It moves the elements
   * between there and the nearer end.
   *
   * @throws IllegalStateException if the deque is full, even if it is an evicting one
   * @throws io.millrace.QueueClosedException if the deque is closed
   */
  public void insert(int index, E element) {
    Checks.element(element);
    monitor.runLocked(
        () -> {
          monitor.checkOpen();
          if (index != array.size()) {
            checkIndex(index);
          }
          insertions.checkRoom();
          array.insert(index, element);
        });
  }

  /**
   * Removes and returns the element at {@code index}. It moves the elements between there and the
   * nearer end.
   */
  public E removeAt(int index) {
    return monitor.locked(() -> array.removeAt(checkIndex(index)));
  }

  /** Returns the index of the first element equal to {@code target}, or -1. */
  public int indexOf(@Nullable Object target) {
    return target == null ? -1 : monitor.locked(() -> array.indexOf(QueueEnd.FIRST, target));
  }

  /** Moves {@code distance} elements from the back to the front, or the other way if negative. */
  public void rotate(int distance) {
    monitor.runLocked(() -> array.rotate(distance));
  }

  /** Reverses the order of the elements in place. */
  public void reverse() {
    monitor.runLocked(array::reverse);
  }

  /**
   * Changes the capacity. Below the size, an evicting deque drops from the front. A blocking one
   * keeps everything, so its size exceeds its capacity, and inserts wait until there is room again.
   *
   * @throws IllegalArgumentException if {@code capacity} is below 1
   */
  @Override
  public void setCapacity(int capacity) {
    insertions.setCapacity(capacity);
  }

  /** As {@link #add}, at the front. */
  @Override
  public void addFirst(E element) {
    insertions.add(QueueEnd.FIRST, element);
  }

  /** As {@link #add}, at the back. */
  @Override
  public void addLast(E element) {
    insertions.add(QueueEnd.LAST, element);
  }

  /** The same as {@link #addFirst}. */
  @Override
  public void push(E element) {
    addFirst(element);
  }

  /** As {@link #offer(Object)}, at the front. */
  @Override
  public boolean offerFirst(E element) {
    return insertions.offer(QueueEnd.FIRST, element);
  }

  /** As {@link #offer(Object, long, TimeUnit)}, at the front. */
  @Override
  public boolean offerFirst(E element, long timeout, TimeUnit unit) throws InterruptedException {
    return insertions.offer(QueueEnd.FIRST, element, Checks.nanos(timeout, unit));
  }

  /** As {@link #offer(Object)}, at the back. */
  @Override
  public boolean offerLast(E element) {
    return offer(element);
  }

  /** As {@link #offer(Object, long, TimeUnit)}, at the back. */
  @Override
  public boolean offerLast(E element, long timeout, TimeUnit unit) throws InterruptedException {
    return offer(element, timeout, unit);
  }

  /** As {@link #put}, at the front. */
  @Override
  public void putFirst(E element) throws InterruptedException {
    insertions.offer(QueueEnd.FIRST, element, Checks.FOREVER);
  }

  /** As {@link #put}, at the back. */
  @Override
  public void putLast(E element) throws InterruptedException {
    put(element);
  }

  /** Removes and returns the first element, or returns null if there is none. */
  @Override
  public @Nullable E pollFirst() {
    return poll();
  }

  /** As {@link #poll(long, TimeUnit)}, for the first element. */
  @Override
  public @Nullable E pollFirst(long timeout, TimeUnit unit) throws InterruptedException {
    return poll(timeout, unit);
  }

  /** Removes and returns the last element, or returns null if there is none. */
  @Override
  public @Nullable E pollLast() {
    return removals.poll(QueueEnd.LAST);
  }

  /** As {@link #poll(long, TimeUnit)}, for the last element. */
  @Override
  public @Nullable E pollLast(long timeout, TimeUnit unit) throws InterruptedException {
    return removals.poll(QueueEnd.LAST, Checks.nanos(timeout, unit));
  }

  /** As {@link #take}, for the first element. */
  @Override
  public E takeFirst() throws InterruptedException {
    return take();
  }

  /** As {@link #take}, for the last element. */
  @Override
  public E takeLast() throws InterruptedException {
    return requireNonNull(removals.poll(QueueEnd.LAST, Checks.FOREVER));
  }

  /**
   * Removes and returns the first element, and throws {@link java.util.NoSuchElementException} if
   * there is none.
   */
  @Override
  public E removeFirst() {
    return present(pollFirst());
  }

  /**
   * Removes and returns the last element, and throws {@link java.util.NoSuchElementException} if
   * there is none.
   */
  @Override
  public E removeLast() {
    return present(pollLast());
  }

  /** The same as {@link #removeFirst}. */
  @Override
  public E pop() {
    return removeFirst();
  }

  /** Returns the first element, or null if there is none. */
  @Override
  public @Nullable E peekFirst() {
    return peek();
  }

  /** Returns the last element, or null if there is none. */
  @Override
  public @Nullable E peekLast() {
    return removals.peek(QueueEnd.LAST);
  }

  /**
   * Returns the first element, and throws {@link java.util.NoSuchElementException} if there is
   * none.
   */
  @Override
  public E getFirst() {
    return present(peekFirst());
  }

  /**
   * Returns the last element, and throws {@link java.util.NoSuchElementException} if there is none.
   */
  @Override
  public E getLast() {
    return present(peekLast());
  }

  /** Removes the first element that equals {@code target}, and returns whether there was one. */
  @Override
  public boolean removeFirstOccurrence(@Nullable Object target) {
    return removeNearest(QueueEnd.FIRST, target);
  }

  /** Removes the last element that equals {@code target}, and returns whether there was one. */
  @Override
  public boolean removeLastOccurrence(@Nullable Object target) {
    return removeNearest(QueueEnd.LAST, target);
  }

  /** Returns an iterator over a copy of the elements, from the last to the first. */
  @Override
  public Iterator<E> descendingIterator() {
    return iteratorOver(monitor.locked(array::snapshot).reversed());
  }

  @Override
  void checkSource(Collection<?> elements) {}

  private int checkIndex(int index) {
    if (index < 0 || index >= array.size()) {
      throw new IndexOutOfBoundsException(
          "Index " + index + " is out of bounds for size " + array.size());
    }
    return index;
  }

  private E present(@Nullable E element) {
    if (element == null) {
      throw new NoSuchElementException("The deque is empty");
    }
    return element;
  }
}
