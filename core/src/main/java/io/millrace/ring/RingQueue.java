package io.millrace.ring;

import static java.util.Objects.requireNonNull;

import io.millrace.BoundedQueue;
import io.millrace.QueueClosedException;
import io.millrace.QueueStats;
import io.millrace.internal.Checks;
import io.millrace.internal.Ending;
import io.millrace.internal.SnapshotIterator;
import io.millrace.internal.Stats;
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

/**
 * A first-in-first-out {@link BoundedQueue} on an array that is allocated up front. {@link
 * #mpmc(int)} replaces an {@code ArrayBlockingQueue}; the other factories give up some freedom for
 * speed, or some speed for a progress guarantee. Each takes a capacity from 1 to 2<sup>30</sup>,
 * keeps it exactly, and throws {@link IllegalArgumentException} for any other.
 *
 * <h2>Single sides</h2>
 *
 * "Single" means one thread at a time. The role may pass to another thread, if the hand-over is a
 * <i>happens-before</i> edge such as a lock or {@code Thread.join}. On a single-consumer ring every
 * method that removes is the consumer's, {@code clear} and an iterator's {@code remove} among them.
 * Methods that only read, and {@code close}, are safe from any thread. With assertions on, two
 * threads inside a single side get an {@link AssertionError}; with them off, that corrupts the
 * ring.
 *
 * <p>If a thread other than a single producer closes the ring, an insert that races the close may
 * succeed after consumers were told that the ring has ended. A later {@code poll} finds its
 * element.
 *
 * <h2>Atomicity</h2>
 *
 * Inserting or removing one element, {@code peek}, {@code size}, {@code isEmpty}, {@code
 * remove(Object)} and {@code close} are linearizable, with the exception above. Bulk operations are
 * not: other threads' operations may fall between their elements. {@code contains}, {@code toArray}
 * and iterators are weakly consistent: they see each element that stays throughout the call, and
 * may miss one that comes or goes. Batches claim a range of slots in one step, except on {@link
 * #lockFree(int)}; {@code drainTo} and {@code takeBatch} do so when the sink is a plain {@link
 * ArrayList}, which is known not to refuse an element.
 *
 * <h2>Progress</h2>
 *
 * {@code offer} and {@code poll} take no lock. On a shared side they claim a slot and then fill or
 * clear it, so a thread that is suspended between the two holds up the other side when that reaches
 * the slot. The held-up thread yields and then naps; a timed call gives up at most a second after
 * its time-out. {@link #spsc(int)} and {@link #lockFree(int)} have no such gap. Removing from the
 * interior holds up consumers while it copies and moves elements, but not while your code runs.
 *
 * @param <E> the type of the elements
 */
public abstract sealed class RingQueue<E> extends AbstractQueue<E> implements BoundedQueue<E>
    permits ArrayRing, LockFreeRing {

  private static final VarHandle ENDING =
      VarHandles.field(MethodHandles.lookup(), "ending", Ending.class);

  /** The queue is the sequences from head up to, but not including, tail. */
  final Cursor head;

  final Cursor tail;
  final Waiters<E> producers;
  final SideGuard consumerGuard;
  final WaitStrategy strategy;

  private final Waiters<E> consumers;
  private final SideGuard producerGuard;
  private final Interior<E> interior = new Interior<>(this);
  private final Tally rejected = new Tally();
  private final Shape shape;
  private final int capacity;
  private final long origin;
  private volatile @Nullable Ending ending;

  /** {@code origin} is the first sequence: 0, except in tests of large counters. */
  RingQueue(Shape shape, int capacity, WaitStrategy wait, long origin) {
    this.capacity = Checks.inRange("capacity", capacity, Checks.MAX_RING_CAPACITY);
    this.strategy = requireNonNull(wait, "wait");
    this.shape = shape;
    this.origin = origin;
    this.head = Cursor.at(origin);
    this.tail = Cursor.at(origin);
    this.producers = new Waiters<>(new ProducerSide(), wait, capacity);
    this.consumers = new Waiters<>(new ConsumerSide(), wait, capacity);
    this.producerGuard = shape.producerGuard();
    this.consumerGuard = shape.consumerGuard();
  }

  /** Returns a ring for any number of producers and consumers: any method, from any thread. */
  public static <E> RingQueue<E> mpmc(int capacity) {
    return mpmc(capacity, WaitStrategy.ADAPTIVE);
  }

  /** As {@link #mpmc(int)}, waiting in the given way. */
  public static <E> RingQueue<E> mpmc(int capacity, WaitStrategy wait) {
    return new ArrayRing<>(Shape.MPMC, capacity, wait, 0);
  }

  /** Returns a ring for any number of producers and a single consumer. */
  public static <E> RingQueue<E> mpsc(int capacity) {
    return mpsc(capacity, WaitStrategy.ADAPTIVE);
  }

  /** As {@link #mpsc(int)}, waiting in the given way. */
  public static <E> RingQueue<E> mpsc(int capacity, WaitStrategy wait) {
    return new ArrayRing<>(Shape.MPSC, capacity, wait, 0);
  }

  /** Returns a ring for a single producer and any number of consumers. */
  public static <E> RingQueue<E> spmc(int capacity) {
    return spmc(capacity, WaitStrategy.ADAPTIVE);
  }

  /** As {@link #spmc(int)}, waiting in the given way. */
  public static <E> RingQueue<E> spmc(int capacity, WaitStrategy wait) {
    return new ArrayRing<>(Shape.SPMC, capacity, wait, 0);
  }

  /**
   * Returns a ring for a single producer and a single consumer. Its {@code offer(e)} and {@code
   * poll()} are wait-free, apart from the JVM's work to unpark a waiting thread.
   */
  public static <E> RingQueue<E> spsc(int capacity) {
    return spsc(capacity, WaitStrategy.ADAPTIVE);
  }

  /** As {@link #spsc(int)}, waiting in the given way. */
  public static <E> RingQueue<E> spsc(int capacity, WaitStrategy wait) {
    return new ArrayRing<>(Shape.SPSC, capacity, wait, 0);
  }

  /**
   * Returns a ring for any number of producers and consumers whose {@code offer(e)} and {@code
   * poll()} are lock-free: a thread stopped anywhere inside either never keeps another from
   * finishing either. Each insert allocates a small node, which its slot keeps until the next lap.
   *
   * <p>Besides the blocking calls, three things can wait. {@code remove(Object)}, {@code removeIf},
   * {@code removeAll}, {@code retainAll} and an iterator's {@code remove} hold up consumers and
   * {@code peek} until they are done. Those methods and the ones that copy ({@code contains},
   * {@code iterator}, {@code toArray}, {@code toString}) share a lock. And waking a parked thread
   * calls {@code LockSupport.unpark}, inside which the JVM may briefly take a lock of its own.
   */
  public static <E> RingQueue<E> lockFree(int capacity) {
    return lockFree(capacity, WaitStrategy.ADAPTIVE);
  }

  /** As {@link #lockFree(int)}, waiting in the given way. */
  public static <E> RingQueue<E> lockFree(int capacity, WaitStrategy wait) {
    return new LockFreeRing<>(capacity, wait, 0);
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
      if (tail.word() + batch.length - next > tail.limitAcquire()) producers.pace(tail.position());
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
        if (room() <= 0 || isClosed()) {
          return false;
        }
        Backoff.duringStall(round, strategy);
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
      if (tail.word() >= tail.limitAcquire()) producers.pace(tail.position());
      if (!tryOffer(element) && producers.await(element, timeoutNanos) == null) {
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
      for (int round = 0; ; round++) {
        E element = tryPoll();
        if (element != null) {
          producers.wake();
          return element;
        }
        long backlog = shape == Shape.SPSC ? 0 : backlog();
        if (backlog <= 0) {
          return null;
        }
        if (Tune.X == 4 && round == 0) consumers.pace(head.position());
        else Backoff.duringStall(round, strategy);
      }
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
    int wanted =
        max <= 0
            ? 0
            : clampToCapacity(
                Math.min(max, headLimit(head.position() + max - 1) - head.position()));
    int moved = 0;
    if (wanted > 0 && sink.getClass() == ArrayList.class) {
      moved = removeRange((ArrayList<? super E>) sink, wanted);
    }
    for (; moved < wanted; moved++) {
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
    if (Tune.PACE && head.word() + max > head.limitAcquire()) consumers.pace(head.position());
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
      if (head.word() >= head.limitAcquire()) consumers.pace(head.position());
      E element = tryPoll();
      if (element == null) {
        element = consumers.await(null, timeoutNanos);
      }
      if (element != null) {
        producers.wake();
      }
      return element;
    } finally {
      consumerGuard.exit();
    }
  }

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
      Backoff.duringStall(round, strategy);
    }
  }

  @Override
  public int size() {
    return sizeAt(null);
  }

  @Override
  public boolean isEmpty() {
    return backlog() <= 0;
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
        producers.waits(),
        consumers.waits(),
        clampToCapacity(end - first),
        capacity);
  }

  private int sizeAt(Object o) {
    while (true) {
      long first = head.position();
      long end = tail.position();
      if (head.position() == first) {
        return clampToCapacity(end - first);
      }
    }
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

  // The cursors

  final boolean hasRoomAt(long sequence) {
    return sequence < tailLimit(sequence);
  }

  final boolean hasElementAt(long sequence) {
    return sequence < headLimit(sequence);
  }

  /** Returns the first sequence with no room. It reads the head only if that might be needed. */
  final long tailLimit(long wanted) {
    long known = tail.limitAcquire();
    return wanted < known ? known : refresh(tail, known, head.position() + capacity);
  }

  final long headLimit(long wanted) {
    long known = head.limitAcquire();
    return wanted < known ? known : refresh(head, known, tail.position());
  }

  private static long refresh(Cursor cursor, long known, long limit) {
    if (limit != known) {
      cursor.setLimitRelease(limit);
    }
    return limit;
  }

  private long room() {
    long end = tail.position();
    return head.position() + capacity - end;
  }

  private long backlog() {
    long first = head.position();
    return tail.position() - first;
  }

  final int clampToCapacity(long count) {
    return (int) Math.max(0, Math.min(count, capacity));
  }

  private final class ProducerSide implements Side<E> {
    @Override
    public long available() {
      long end = tail.position();
      return refresh(tail, tail.limitAcquire(), head.position() + capacity) - end;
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

  private final class ConsumerSide implements Side<E> {
    @Override
    public long available() {
      long first = head.position();
      return refresh(head, head.limitAcquire(), tail.position()) - first;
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
