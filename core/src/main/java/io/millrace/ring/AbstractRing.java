package io.millrace.ring;

import static java.util.Objects.requireNonNull;

import io.millrace.BoundedQueue;
import io.millrace.QueueClosedException;
import io.millrace.QueueStats;
import io.millrace.internal.Checks;
import io.millrace.internal.Ending;
import io.millrace.internal.SnapshotIterator;
import io.millrace.internal.Stats;
import io.millrace.internal.waiting.Backoff;
import io.millrace.internal.waiting.Pacer;
import io.millrace.internal.waiting.Side;
import io.millrace.internal.waiting.Sleepers;
import io.millrace.internal.waiting.Waiters;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.AbstractQueue;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Turns an algorithm's bare attempts into the whole contract: retrying, waiting and closing. */
abstract class AbstractRing<E> extends AbstractQueue<E> implements BoundedQueue<E> {
  private static final VarHandle ENDING =
      VarHandles.field(MethodHandles.lookup(), "ending", Ending.class);

  /** The queue is the sequences from head up to, but not including, tail. */
  final Cursor head;

  final Cursor tail;
  final Sleepers producers;
  final SideGuard consumerGuard;
  final WaitStrategy strategy;

  private final Sleepers consumers;
  private final ProducerSide producerSide = new ProducerSide();
  private final ConsumerSide consumerSide = new ConsumerSide();
  private final Waiters<E> producerWaiters;
  private final Waiters<E> consumerWaiters;
  private final Pacer producerPacer;
  private final Pacer consumerPacer;
  private final SideGuard producerGuard;
  private final Interior<E> interior = new Interior<>(this);
  private final Tally rejected = new Tally();
  private final Shape shape;
  private final int capacity;
  private final long origin;
  private volatile @Nullable Ending ending;

  /** {@code origin} is the first sequence: 0, except in tests of large counters. */
  AbstractRing(Shape shape, int capacity, WaitStrategy wait, long origin) {
    this.capacity = Checks.inRange("capacity", capacity, Checks.MAX_RING_CAPACITY);
    this.strategy = requireNonNull(wait, "wait");
    this.shape = shape;
    this.origin = origin;
    this.head = Cursor.at(origin);
    this.tail = Cursor.at(origin);
    head.limitBy(tail, 0);
    tail.limitBy(head, capacity);
    this.producers = new Sleepers(producerSide, !shape.manyConsumers);
    this.consumers = new Sleepers(consumerSide, !shape.manyProducers);
    this.producerWaiters = new Waiters<>(producerSide, producers, wait.manner);
    this.consumerWaiters = new Waiters<>(consumerSide, consumers, wait.manner);
    this.producerPacer = new Pacer(producerSide, capacity, wait.manner);
    this.consumerPacer = new Pacer(consumerSide, capacity, wait.manner);
    this.producerGuard = shape.producerGuard();
    this.consumerGuard = shape.consumerGuard();
  }

  // What an algorithm supplies. An attempt neither waits nor wakes anyone. It fails if the ring is
  // full, empty or closed, and also if another thread is in the way: the cursors tell which.

  abstract boolean tryOffer(E element);

  abstract @Nullable E tryPoll();

  /** Inserts some of the elements from index {@code from} on, and returns how many. */
  abstract int tryOfferRange(E[] elements, int from);

  /** Moves up to {@code max} elements to a sink that cannot throw, and returns how many. */
  abstract int tryPollRange(List<? super E> sink, int max);

  /** Reads a slot below the tail. The value is that sequence's only while the head is not past. */
  abstract @Nullable E elementAt(long sequence);

  /** Overwrites a queued element, with the head frozen. */
  abstract void replaceAt(long sequence, @Nullable E element);

  // Producers

  @Override
  public boolean offer(E element) {
    if (insertNow(element)) {
      return true;
    }
    if (!isClosed()) {
      rejected.increment();
    }
    return false;
  }

  @Override
  public boolean add(E element) {
    if (insertNow(element)) {
      return true;
    }
    checkOpen();
    throw Checks.full(capacity);
  }

  @Override
  public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
    if (insertWithin(element, Checks.nanos(timeout, unit))) {
      return true;
    }
    rejected.increment();
    return false;
  }

  @Override
  public void put(E element) throws InterruptedException {
    insertWithin(element, Checks.FOREVER);
  }

  @Override
  public int offerAll(List<? extends E> elements) {
    E[] batch = Checks.elements(elements);
    int next = 0;
    while (next < batch.length) {
      next += insertRange(batch, next);
      if (next == batch.length || !insertNow(batch[next])) {
        break;
      }
      next++;
    }
    return next;
  }

  @Override
  public void putAll(List<? extends E> elements) throws InterruptedException {
    E[] batch = Checks.elements(elements);
    Checks.notInterrupted();
    checkOpen();
    int next = 0;
    while (next < batch.length) {
      producerSide.pace(batch.length - next);
      next += insertRange(batch, next);
      if (next < batch.length) {
        put(batch[next++]);
      }
    }
  }

  @Override
  public boolean addAll(Collection<? extends E> elements) {
    Checks.notItself(elements, this);
    List<E> batch = new ArrayList<>(elements);
    if (offerAll(batch) < batch.size()) {
      checkOpen();
      throw Checks.full(capacity);
    }
    return !batch.isEmpty();
  }

  private boolean insertNow(E element) {
    Checks.element(element);
    producerGuard.enter();
    try {
      for (int round = 0; !tryOffer(element); round++) {
        // On spsc nobody can be in the way, so a failure is final. That keeps it wait-free.
        if (shape == Shape.SPSC || tail.available() <= 0 || isClosed()) {
          return false;
        }
        Backoff.duringStall(round, strategy.manner);
      }
      consumers.wake();
      return true;
    } finally {
      producerGuard.exit();
    }
  }

  private boolean insertWithin(E element, long timeoutNanos) throws InterruptedException {
    Checks.element(element);
    Checks.notInterrupted();
    producerGuard.enter();
    try {
      if (timeoutNanos > 0) {
        producerSide.pace(1);
      }
      if (!tryOffer(element) && producerWaiters.await(element, timeoutNanos) == null) {
        return false;
      }
      consumers.wake();
      return true;
    } finally {
      producerGuard.exit();
    }
  }

  private int insertRange(E[] batch, int from) {
    producerGuard.enter();
    try {
      return tryOfferRange(batch, from);
    } finally {
      producerGuard.exit();
      consumers.wake();
    }
  }

  // Consumers

  @Override
  public @Nullable E poll() {
    consumerGuard.enter();
    try {
      E element = tryPoll();
      for (int round = 0; element == null; round++) {
        // On spsc nobody can be in the way, and a look at the tail would slow the producer.
        if (shape == Shape.SPSC || head.available() <= 0) {
          return null;
        }
        Backoff.duringStall(round, strategy.manner);
        element = tryPoll();
      }
      producers.wake();
      return element;
    } finally {
      consumerGuard.exit();
    }
  }

  @Override
  public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    return removeWithin(Checks.nanos(timeout, unit));
  }

  @Override
  public E take() throws InterruptedException {
    return requireNonNull(removeWithin(Checks.FOREVER));
  }

  @Override
  public int drainTo(Collection<? super E> sink) {
    return drainTo(sink, Integer.MAX_VALUE);
  }

  @Override
  public int drainTo(Collection<? super E> sink, int max) {
    Checks.notItself(sink, this);
    // No more than is here now, or busy producers could keep the call going for ever.
    int wanted = head.run(head.position(), Math.min(max, capacity));
    int moved = 0;
    for (; moved < wanted; moved++) {
      if (sink.getClass() == ArrayList.class) {
        moved += removeRange((ArrayList<? super E>) sink, wanted - moved);
      }
      if (moved == wanted) {
        break;
      }
      E element = poll();
      if (element == null) {
        break;
      }
      sink.add(element);
    }
    return moved;
  }

  @Override
  public int takeBatch(Collection<? super E> sink, int max) throws InterruptedException {
    consumerSide.pace(max);
    return BoundedQueue.super.takeBatch(sink, max);
  }

  @Override
  public void clear() {
    int left = size();
    while (left > 0 && poll() != null) {
      left--;
    }
  }

  private @Nullable E removeWithin(long timeoutNanos) throws InterruptedException {
    Checks.notInterrupted();
    consumerGuard.enter();
    try {
      if (timeoutNanos > 0) {
        consumerSide.pace(1);
      }
      E element = tryPoll();
      if (element == null) {
        element = consumerWaiters.await(null, timeoutNanos);
      }
      if (element != null) {
        producers.wake();
      }
      return element;
    } finally {
      consumerGuard.exit();
    }
  }

  @SuppressWarnings("NonApiType") // Only an ArrayList is known to take every element.
  private int removeRange(ArrayList<? super E> sink, int max) {
    sink.ensureCapacity(sink.size() + max); // Run out of memory now, not with slots claimed.
    consumerGuard.enter();
    try {
      return tryPollRange(sink, max);
    } finally {
      consumerGuard.exit();
      producers.wake();
    }
  }

  // Onlookers

  @Override
  public @Nullable E peek() {
    for (int round = 0; ; round++) {
      long word = head.word();
      if (tail.position() <= Cursor.positionOf(word)) {
        return null;
      }
      E element = Cursor.isFlagged(word) ? null : elementAt(word);
      if (head.word() != word) {
        round = 0;
      } else if (element != null) {
        return element;
      }
      Backoff.duringStall(round, strategy.manner);
    }
  }

  @Override
  public int size() {
    while (true) {
      long first = head.position();
      long end = tail.position();
      if (head.position() == first) { // So both held when we read the tail.
        return clampToCapacity(end - first);
      }
    }
  }

  @Override
  public boolean isEmpty() {
    long first = head.position();
    return tail.position() <= first;
  }

  @Override
  public int capacity() {
    return capacity;
  }

  @Override
  public int remainingCapacity() {
    return capacity - size();
  }

  @Override
  public QueueStats stats() {
    long first = head.position();
    long end = Math.max(first, tail.position());
    return new Stats(
        end - origin,
        0,
        rejected.get(),
        producerSide.waits.get(),
        consumerSide.waits.get(),
        clampToCapacity(end - first),
        capacity);
  }

  /** A single consumer can take an element before the tail counts it; a stale head overcounts. */
  final int clampToCapacity(long count) {
    return (int) Math.max(0, Math.min(count, capacity));
  }

  // The interior

  @Override
  public Iterator<E> iterator() {
    return interior.iterator();
  }

  @Override
  public Spliterator<E> spliterator() {
    return SnapshotIterator.spliteratorOf(this);
  }

  @Override
  public Object[] toArray() {
    return interior.toList().toArray();
  }

  @Override
  public <T> T[] toArray(T[] array) {
    return interior.toList().toArray(array);
  }

  @Override
  public boolean contains(@Nullable Object target) {
    return target != null && interior.contains(target);
  }

  @Override
  public boolean remove(@Nullable Object target) {
    consumerGuard.enter();
    try {
      return target != null && interior.remove(target);
    } finally {
      consumerGuard.exit();
    }
  }

  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    requireNonNull(filter, "filter");
    consumerGuard.enter();
    try {
      return interior.removeIf(filter);
    } finally {
      consumerGuard.exit();
    }
  }

  @Override
  public boolean removeAll(Collection<?> victims) {
    return removeIf(victims::contains);
  }

  @Override
  public boolean retainAll(Collection<?> keepers) {
    return removeIf(Predicate.not(keepers::contains));
  }

  // Closing

  @Override
  public void close() {
    close(Ending.NORMAL);
  }

  @Override
  public void close(Throwable cause) {
    close(Ending.failure(cause));
  }

  @Override
  public boolean isClosed() {
    return isClosing() && (!shape.manyProducers || Cursor.isFlagged(tail.word()));
  }

  private void close(Ending how) {
    ENDING.compareAndSet(this, null, how);
    if (shape.manyProducers) {
      tail.flag(); // Each claim now either came before this, or fails.
    }
    producers.wakeAll();
    consumers.wakeAll();
  }

  final boolean isClosing() {
    return ending != null;
  }

  private void checkOpen() {
    if (isClosed()) {
      throw closedException();
    }
  }

  private QueueClosedException closedException() {
    return requireNonNull(ending).exception();
  }

  private abstract class End implements Side<E> {
    final Tally waits = new Tally();

    abstract Cursor cursor();

    abstract Pacer pacer();

    void pace(int count) {
      if (cursor().word() + count > cursor().knownLimit()) {
        pacer().pauseIfItPays();
      }
    }

    @Override
    public boolean mayProceed() {
      return available() > 0;
    }

    @Override
    public void countWait() {
      waits.increment();
    }

    @Override
    public long moved() {
      return cursor().position();
    }

    @Override
    public long available() {
      return cursor().available();
    }
  }

  private final class ProducerSide extends End {
    @Override
    Cursor cursor() {
      return tail;
    }

    @Override
    Pacer pacer() {
      return producerPacer;
    }

    @Override
    public @Nullable E attempt(@Nullable E element) {
      return tryOffer(requireNonNull(element)) ? element : null;
    }

    @Override
    public void checkNotEnded() {
      checkOpen();
    }
  }

  private final class ConsumerSide extends End {
    @Override
    Cursor cursor() {
      return head;
    }

    @Override
    Pacer pacer() {
      return consumerPacer;
    }

    @Override
    public @Nullable E attempt(@Nullable E unused) {
      return tryPoll();
    }

    @Override
    public void checkNotEnded() {
      if (isClosed() && isEmpty()) {
        throw closedException();
      }
    }
  }
}
