package io.millrace.locking;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.millrace.BoundedQueue;
import io.millrace.QueueStats;
import io.millrace.Receiver;
import io.millrace.internal.locking.Bounds;
import io.millrace.internal.locking.Expiry;
import io.millrace.internal.locking.Insertions;
import io.millrace.internal.locking.ObservedState;
import io.millrace.internal.locking.QueueMonitor;
import io.millrace.internal.locking.Removals;
import io.millrace.internal.locking.store.HashedKey;
import io.millrace.internal.locking.store.QueueEnd;
import io.millrace.internal.locking.store.Store;
import io.millrace.internal.routing.select.Selectable;
import io.millrace.internal.routing.select.Selectables;
import io.millrace.internal.util.Checks;
import io.millrace.internal.util.SnapshotIterator;
import io.millrace.internal.util.stats.Stats;
import io.millrace.internal.wait.ClassPreloader;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.ReadinessFuture;
import java.lang.invoke.MethodHandles;
import java.time.Duration;
import java.util.AbstractQueue;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The {@link BoundedQueue} methods of a {@link Store} behind a {@link QueueMonitor}. Inserts go
 * through the {@link Insertions}, and removals at an end through the {@link Removals}.
 *
 * <p>No public method here is final: javac then repeats it in each public subclass, where
 * reflection from another module can call it.
 */
abstract class LockingQueue<E> extends AbstractQueue<E> implements BoundedQueue<E> {
  static {
    ClassPreloader.initialize(MethodHandles.lookup(), QueueEnd.class, BitSet.class, Duration.class);
    Selectables.register(
        new Selectables.Finder() {
          @Override
          public <T> @Nullable Selectable<T> sourceOf(Receiver<T> receiver) {
            return receiver instanceof LockingQueue<T> queue
                ? queue.monitor.locked(queue::observed)
                : null;
          }
        });
  }

  final QueueMonitor monitor;
  final Insertions<E> insertions;
  final Removals<E> removals;
  private final Store<E> store;
  final Bounds bounds;

  /** With no weigher, every weight is 0. With no listener, a full queue waits or refuses. */
  LockingQueue(
      Store<E> store,
      Bounds bounds,
      @Nullable ToIntFunction<? super E> weigher,
      @Nullable Consumer<? super E> onEvict) {
    this(store, bounds, weigher, onEvict, null);
  }

  LockingQueue(
      Store<E> store,
      Bounds bounds,
      @Nullable ToIntFunction<? super E> weigher,
      @Nullable Consumer<? super E> onEvict,
      @Nullable Expiry expiry) {
    this.store = store;
    this.bounds = bounds;
    this.monitor = new QueueMonitor(store, bounds, expiry, /* evicting= */ onEvict != null);
    this.insertions = new Insertions<>(monitor, store, bounds, weigher, onEvict);
    this.removals = new Removals<>(monitor, store);
  }

  // Inserting

  /**
   * Inserts {@code element} if there is room now, and returns true.
   *
   * @throws IllegalStateException if the queue is full
   * @throws io.millrace.QueueClosedException if the queue is closed
   */
  @Override
  public boolean add(E element) {
    insertions.add(QueueEnd.LAST, element);
    return true;
  }

  /**
   * Inserts {@code element} if there is room now.
   *
   * @return false if the queue is full or closed
   */
  @Override
  public boolean offer(E element) {
    return insertions.offer(QueueEnd.LAST, element);
  }

  /**
   * Inserts {@code element}, waiting up to {@code timeout} for room.
   *
   * @return false if the time ran out
   * @throws io.millrace.QueueClosedException if the queue is closed
   * @throws InterruptedException if interrupted on entry or while waiting
   */
  @Override
  public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
    return insertions.offer(QueueEnd.LAST, element, Checks.nanos(timeout, unit));
  }

  /**
   * Inserts {@code element}, waiting for room as long as it takes.
   *
   * @throws io.millrace.QueueClosedException if the queue is closed
   * @throws InterruptedException if interrupted on entry or while waiting
   */
  @Override
  public void put(E element) throws InterruptedException {
    insertions.offer(QueueEnd.LAST, element, Checks.FOREVER);
  }

  /**
   * Inserts {@code elements} in order, without waiting. If it throws, a prefix may have been
   * queued.
   *
   * @throws IllegalStateException if the queue becomes full
   * @throws io.millrace.QueueClosedException if the queue is closed
   */
  @Override
  public boolean addAll(Collection<? extends E> elements) {
    checkSource(elements);
    return insertions.addAll(elements);
  }

  /** A queue may not add its own elements to itself, unless it is a deque. */
  void checkSource(Collection<?> elements) {
    Checks.notItself(elements, this);
  }

  @Override
  public int offerAll(List<? extends E> elements) {
    return insertions.offerAll(elements);
  }

  @Override
  public void putAll(List<? extends E> elements) throws InterruptedException {
    insertions.putAll(elements);
  }

  // Taking

  /** Returns the element that {@code poll} would remove, or null if the queue is empty. */
  @Override
  public @Nullable E peek() {
    return removals.peek(QueueEnd.FIRST);
  }

  @Override
  public @Nullable E poll() {
    return removals.poll(QueueEnd.FIRST);
  }

  @Override
  public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    return removals.poll(QueueEnd.FIRST, Checks.nanos(timeout, unit));
  }

  @Override
  public E take() throws InterruptedException {
    return requireNonNull(removals.poll(QueueEnd.FIRST, Checks.FOREVER));
  }

  /** Moves to {@code destination} all that is there now, and returns how many that was. */
  @Override
  public int drainTo(Collection<? super E> destination) {
    return drainTo(destination, Integer.MAX_VALUE);
  }

  @Override
  public int drainTo(Collection<? super E> destination, int max) {
    Checks.notItself(destination, this);
    return removals.drainTo(destination, max);
  }

  @Override
  public int takeBatch(Collection<? super E> destination, int max) throws InterruptedException {
    return takeBatch(destination, max, Duration.ZERO);
  }

  @Override
  public int takeBatch(Collection<? super E> destination, int max, Duration linger)
      throws InterruptedException {
    return takeBatchWithin(destination, max, Long.MAX_VALUE, linger);
  }

  final int takeBatchWithin(
      Collection<? super E> destination, int max, long maxBatchWeight, Duration linger)
      throws InterruptedException {
    long lingerNanos = NANOSECONDS.convert(requireNonNull(linger, "linger"));
    Checks.atLeastOne("max", max);
    Checks.atLeastOne("maxBatchWeight", maxBatchWeight);
    Checks.notItself(destination, this);
    return removals.takeBatch(destination, max, maxBatchWeight, lingerNanos);
  }

  // Waiting without a thread

  @Override
  public CompletableFuture<Boolean> whenReadable(Executor executor) {
    ReadinessFuture<Boolean> future = ReadinessFuture.forElement(executor);
    monitor.runLocked(() -> observed().addReadable(future));
    return future.future();
  }

  @Override
  public CompletableFuture<Void> whenRoomFor(E element, Executor executor) {
    return whenWritable(ReadinessFuture.forRoom(element, executor), insertions.keyOf(element));
  }

  @Override
  public CompletableFuture<Void> whenDrainedTo(int size, Executor executor) {
    return whenWritable(ReadinessFuture.forSize(size, executor), null);
  }

  private CompletableFuture<Void> whenWritable(
      ReadinessFuture<Void> future, @Nullable HashedKey key) {
    monitor.runLocked(() -> observed().addWritable(future, key));
    return future.future();
  }

  private ObservedState<E> observed() {
    return monitor.observe(this, removals);
  }

  // Searching and removing

  /** Returns whether an element equals {@code target}. */
  @Override
  public boolean contains(@Nullable Object target) {
    return target != null && monitor.locked(() -> store.contains(target));
  }

  /** Removes the first element that equals {@code target}, and returns whether there was one. */
  @Override
  public boolean remove(@Nullable Object target) {
    return removeNearest(QueueEnd.FIRST, target);
  }

  final boolean removeNearest(QueueEnd end, @Nullable Object target) {
    return target != null && monitor.locked(() -> store.removeEqual(end, target));
  }

  /** Removes the elements that {@code filter} accepts, and returns whether there were any. */
  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    requireNonNull(filter, "filter");
    return monitor.locked(() -> store.removeIf(filter));
  }

  /** Removes the elements that are in {@code victims}, and returns whether there were any. */
  @Override
  public boolean removeAll(Collection<?> victims) {
    return removeIf(victims::contains);
  }

  /** Removes the elements that are not in {@code keepers}, and returns whether there were any. */
  @Override
  public boolean retainAll(Collection<?> keepers) {
    return removeIf(Predicate.not(keepers::contains));
  }

  /** Removes all the elements that are there now. */
  @Override
  public void clear() {
    monitor.lock();
    try {
      store.clear();
    } finally {
      monitor.unlock();
    }
  }

  // Walking

  /** Returns an iterator over a copy of the elements, in queue order. */
  @Override
  public Iterator<E> iterator() {
    return iteratorOver(monitor.locked(store::snapshot));
  }

  final Iterator<E> iteratorOver(Store.RemovableCopy<E> snapshot) {
    return new SnapshotIterator<>(
        snapshot.elements(), index -> monitor.runLocked(() -> snapshot.remove().accept(index)));
  }

  /** Returns a spliterator over a copy of the elements, in queue order. */
  @Override
  public Spliterator<E> spliterator() {
    return SnapshotIterator.spliteratorOf(this);
  }

  /** Gives {@code action} each element of a copy, in queue order. */
  @Override
  @SuppressWarnings("unchecked") // The copy holds only elements.
  public void forEach(Consumer<? super E> action) {
    requireNonNull(action, "action");
    for (Object element : toArray()) {
      action.accept((E) element);
    }
  }

  /** Returns the elements in a new array, in queue order. */
  @Override
  public Object[] toArray() {
    return monitor.locked(store::toArray);
  }

  /**
   * Returns the elements in queue order: in {@code array} if they fit, or else in a new one of its
   * type.
   */
  @Override
  @SuppressWarnings("NullAway") // Collection asks for the null after the last element.
  public <T> T[] toArray(T[] array) {
    return monitor.locked(
        () -> {
          int size = store.size();
          T[] copy = array.length < size ? Arrays.copyOf(array, size) : array;
          store.copyTo(copy);
          if (copy.length > size) {
            copy[size] = null;
          }
          return copy;
        });
  }

  // Measuring and closing

  /** Returns the number of elements. */
  @Override
  public int size() {
    monitor.lockBriefly();
    try {
      return store.size();
    } finally {
      monitor.unlock();
    }
  }

  @Override
  public int capacity() {
    return monitor.locked(bounds::capacity);
  }

  /**
   * Changes the capacity. A larger one lets waiting producers in. If the new capacity is below the
   * size, an evicting queue drops its oldest elements. Any other queue keeps everything, so its
   * size exceeds its capacity, and inserts wait until there is room again.
   *
   * @throws IllegalArgumentException if {@code capacity} is below 1
   */
  public void setCapacity(int capacity) {
    insertions.setCapacity(capacity);
  }

  /** Returns how many more elements would fit now. */
  @Override
  public int remainingCapacity() {
    return monitor.locked(() -> monitor.hasRoom() ? bounds.capacity() - store.size() : 0);
  }

  @Override
  public QueueStats stats() {
    return monitor.locked(
        () ->
            new Stats(
                store.added(),
                insertions.evicted() + monitor.expired(),
                insertions.rejected(),
                monitor.producerWaits(),
                monitor.consumerWaits(),
                store.size(),
                bounds.capacity()));
  }

  @Override
  public void close() {
    monitor.close(CloseReason.NORMAL);
  }

  @Override
  public void close(Throwable cause) {
    monitor.close(CloseReason.failure(cause));
  }

  @Override
  public boolean isClosed() {
    return !monitor.locked(monitor::isOpen);
  }
}
