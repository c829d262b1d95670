package io.millrace.ring;

import static java.util.Objects.requireNonNull;

import io.millrace.BoundedQueue;
import io.millrace.QueueStats;
import io.millrace.Sender;
import io.millrace.internal.ring.Algorithm;
import io.millrace.internal.ring.Cursor;
import io.millrace.internal.ring.Lifecycle;
import io.millrace.internal.ring.scan.Snapshot;
import io.millrace.internal.routing.select.Selectables;
import io.millrace.internal.util.Checks;
import io.millrace.internal.util.SnapshotIterator;
import io.millrace.internal.util.stats.Stats;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.ReadinessFuture;
import io.millrace.internal.wait.WaitQueue;
import java.util.AbstractQueue;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The whole contract over any {@link Algorithm}. A call for one element makes its first attempt
 * here, which nearly always ends it. All else goes to the part that does that work.
 */
abstract class AbstractRing<E> extends AbstractQueue<E> implements BoundedQueue<E> {
  static {
    Selectables.register(new RingSource.RingFinder());
  }

  private final Algorithm<E> algorithm;
  private final Lifecycle lifecycle;
  final Producers<E> producers;
  final Consumers<E> consumers;
  private final long firstSequence;

  // Short cuts for the first attempt. After each ordered access the compiler must load every link
  // again, so each link that it saves counts.
  private final Cursor head;
  private final Cursor tail;
  private final WaitQueue waitingProducers;
  private final WaitQueue waitingConsumers;
  private final @Nullable SideGuard producerGuard;
  private final @Nullable SideGuard consumerGuard;

  AbstractRing(Algorithm<E> algorithm, WaitStrategy strategy) {
    this.algorithm = algorithm;
    this.lifecycle =
        new Lifecycle(
            algorithm,
            new WaitQueue(/* singleWaker= */ !algorithm.head().isShared()),
            new WaitQueue(/* singleWaker= */ !algorithm.tail().isShared()));
    this.producers = new Producers<>(algorithm, lifecycle, strategy);
    this.consumers = new Consumers<>(algorithm, lifecycle, strategy);
    this.firstSequence = algorithm.tail().position();
    this.head = algorithm.head();
    this.tail = algorithm.tail();
    this.waitingProducers = consumers.otherSide;
    this.waitingConsumers = producers.otherSide;
    this.producerGuard = producers.guard;
    this.consumerGuard = consumers.guard;
  }

  // The first attempt

  /** {@link ArrayRingQueue} has a shorter way. */
  boolean tryOffer(E element) {
    return algorithm.tryOffer(element);
  }

  @Nullable E tryPoll() {
    return algorithm.tryPoll();
  }

  private boolean offerAtOnce(E element) {
    SideGuard.enter(producerGuard);
    try {
      if (!tryOffer(element)) {
        return false;
      }
      waitingConsumers.wake();
      return true;
    } finally {
      SideGuard.exit(producerGuard);
    }
  }

  private @Nullable E pollAtOnce() {
    SideGuard.enter(consumerGuard);
    try {
      E element = tryPoll();
      if (element != null) {
        waitingProducers.wake();
      }
      return element;
    } finally {
      SideGuard.exit(consumerGuard);
    }
  }

  /** At the end of the run that it knew of, a side may want to pause before it tries. */
  private boolean offerWithin(E element, long nanos) throws InterruptedException {
    Checks.element(element);
    Checks.notInterrupted();
    return (tail.knowsOfRun(1) && offerAtOnce(element)) || producers.offer(element, nanos);
  }

  private @Nullable E pollWithin(long nanos) throws InterruptedException {
    Checks.notInterrupted();
    E element = head.knowsOfRun(1) ? pollAtOnce() : null;
    return element != null ? element : consumers.poll(nanos);
  }

  // Producers

  /**
   * Inserts {@code element} if there is room now.
   *
   * @return false if the queue is full or closed
   */
  @Override
  public boolean offer(E element) {
    Checks.element(element);
    return offerAtOnce(element) || producers.offer(element);
  }

  /**
   * Inserts {@code element} if there is room now, and returns true.
   *
   * @throws IllegalStateException if the queue is full
   * @throws io.millrace.QueueClosedException if the queue is closed
   */
  @Override
  public boolean add(E element) {
    Checks.element(element);
    if (!offerAtOnce(element)) {
      producers.add(element);
    }
    return true;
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
    return offerWithin(element, Checks.nanos(timeout, unit));
  }

  /**
   * Inserts {@code element}, waiting for room as long as it takes.
   *
   * @throws io.millrace.QueueClosedException if the queue is closed
   * @throws InterruptedException if interrupted on entry or while waiting
   */
  @Override
  public void put(E element) throws InterruptedException {
    offerWithin(element, Checks.FOREVER);
  }

  @Override
  public int offerAll(List<? extends E> elements) {
    return producers.offerAll(Checks.elements(elements));
  }

  @Override
  public void putAll(List<? extends E> elements) throws InterruptedException {
    producers.putAll(Checks.elements(elements));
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
    Checks.notItself(elements, this);
    E[] batch = Checks.elements(elements);
    for (int next = producers.offerAll(batch); next < batch.length; next++) {
      producers.add(batch[next]); // Says why the batch stopped, unless that has passed.
    }
    return batch.length > 0;
  }

  // Consumers

  @Override
  public @Nullable E poll() {
    E element = pollAtOnce();
    boolean mayBeStalled = element == null && algorithm.removalsCanStall();
    return mayBeStalled && consumers.mayProceed() ? consumers.poll() : element;
  }

  @Override
  public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    return pollWithin(Checks.nanos(timeout, unit));
  }

  @Override
  public E take() throws InterruptedException {
    return requireNonNull(pollWithin(Checks.FOREVER));
  }

  /** Moves to {@code destination} all that is there now, and returns how many that was. */
  @Override
  public int drainTo(Collection<? super E> destination) {
    return drainTo(destination, Integer.MAX_VALUE);
  }

  @Override
  public int drainTo(Collection<? super E> destination, int max) {
    Checks.notItself(destination, this);
    return consumers.drainTo(destination, max);
  }

  @Override
  public int takeBatch(Collection<? super E> destination, int max) throws InterruptedException {
    consumers.pace(max);
    return BoundedQueue.super.takeBatch(destination, max);
  }

  /** Removes all the elements that are there now. */
  @Override
  public void clear() {
    int left = size();
    while (left > 0 && poll() != null) {
      left--;
    }
  }

  // Reading without removing

  /** Returns the element that {@code poll} would remove, or null if the queue is empty. */
  @Override
  public @Nullable E peek() {
    return consumers.peek();
  }

  /** Returns the number of elements. */
  @Override
  public int size() {
    return algorithm.size();
  }

  /** Returns whether the queue has no element. */
  @Override
  public boolean isEmpty() {
    return algorithm.isEmpty();
  }

  @Override
  public int capacity() {
    return algorithm.capacity();
  }

  /** Returns how many more elements would fit now. */
  @Override
  public int remainingCapacity() {
    return capacity() - size();
  }

  @Override
  public QueueStats stats() {
    long first;
    int size;
    do {
      first = algorithm.headPosition();
      size = algorithm.sizeIfHeadIsStill(first);
    } while (size < 0);
    return new Stats(
        first + size - firstSequence,
        0,
        tail.refusals(),
        tail.waits(),
        head.waits(),
        size,
        capacity());
  }

  // The interior

  /** Returns an iterator over a copy of the elements, in queue order. */
  @Override
  public Iterator<E> iterator() {
    Snapshot<E> snapshot = consumers.scanner().snapshot();
    return new SnapshotIterator<>(
        snapshot.elements(),
        new IntConsumer() { // Not a lambda: see Preloader.
          @Override
          public void accept(int index) {
            consumers.beginRemoval();
            try {
              snapshot.remove(index);
            } finally {
              consumers.endRemoval();
            }
          }
        });
  }

  /** Returns a spliterator over a copy of the elements, in queue order. */
  @Override
  public Spliterator<E> spliterator() {
    return SnapshotIterator.spliteratorOf(this);
  }

  /** Returns the elements in a new array, in queue order. */
  @Override
  public Object[] toArray() {
    return consumers.scanner().toList().toArray();
  }

  /**
   * Returns the elements in queue order: in {@code array} if they fit, or else in a new one of its
   * type.
   */
  @Override
  public <T> T[] toArray(T[] array) {
    return consumers.scanner().toList().toArray(array);
  }

  /** Returns whether an element equals {@code target}. */
  @Override
  public boolean contains(@Nullable Object target) {
    return target != null && consumers.scanner().contains(target);
  }

  /** Removes the first element that equals {@code target}, and returns whether there was one. */
  @Override
  public boolean remove(@Nullable Object target) {
    consumers.beginRemoval();
    try {
      return target != null && consumers.scanner().remove(target);
    } finally {
      consumers.endRemoval();
    }
  }

  /** Removes the elements that {@code filter} accepts, and returns whether there were any. */
  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    requireNonNull(filter, "filter");
    consumers.beginRemoval();
    try {
      Snapshot<E> snapshot = consumers.scanner().snapshot();
      List<E> all = snapshot.elements();
      int[] victims = new int[all.size()];
      int count = 0;
      for (int i = 0; i < victims.length; i++) {
        if (filter.test(all.get(i))) {
          victims[count++] = i;
        }
      }
      return snapshot.removeAndFinish(Arrays.copyOf(victims, count));
    } finally {
      consumers.endRemoval();
    }
  }

  /** Removes the elements that are in {@code victims}, and returns whether there were any. */
  @Override
  public boolean removeAll(Collection<?> victims) {
    return removeIf(new Membership(requireNonNull(victims, "victims"), true));
  }

  /** Removes the elements that are not in {@code keepers}, and returns whether there were any. */
  @Override
  public boolean retainAll(Collection<?> keepers) {
    return removeIf(new Membership(requireNonNull(keepers, "keepers"), false));
  }

  private record Membership(Collection<?> group, boolean wanted) implements Predicate<Object> {
    @Override
    public boolean test(Object element) {
      return group.contains(element) == wanted;
    }
  }

  // Waiting without a thread

  @Override
  public CompletableFuture<Boolean> whenReadable(Executor executor) {
    return consumers.await(ReadinessFuture.forElement(executor));
  }

  @Override
  public CompletableFuture<Void> whenRoomFor(E element, Executor executor) {
    return producers.await(ReadinessFuture.forRoom(element, executor));
  }

  @Override
  public CompletableFuture<Void> whenDrainedTo(int size, Executor executor) {
    return producers.await(ReadinessFuture.forSize(size, executor));
  }

  // Closing

  @Override
  public List<Sender<E>> split(int parts) {
    if (parts > 1 && !tail.isShared()) {
      throw new IllegalStateException(
          "A ring with a single producer cannot be split into " + parts + " parts");
    }
    return BoundedQueue.super.split(parts);
  }

  @Override
  public void close() {
    lifecycle.close(CloseReason.NORMAL);
  }

  @Override
  public void close(Throwable cause) {
    lifecycle.close(CloseReason.failure(cause));
  }

  @Override
  public boolean isClosed() {
    return lifecycle.isClosed();
  }
}
