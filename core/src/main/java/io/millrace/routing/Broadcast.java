package io.millrace.routing;

import io.millrace.BoundedQueue;
import io.millrace.QueueClosedException;
import io.millrace.QueueStats;
import io.millrace.Receiver;
import io.millrace.Sender;
import io.millrace.internal.routing.broadcast.AbstractSubscription;
import io.millrace.internal.routing.broadcast.ChunkedLog;
import io.millrace.internal.routing.broadcast.LogProducers;
import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.Backoff;
import io.millrace.internal.wait.ClassPreloader;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.Relay;
import io.millrace.internal.wait.WaitLoop;
import io.millrace.ring.WaitStrategy;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/**
 * Delivers each element to every subscriber. Each subscriber chooses what happens when it falls
 * behind: it holds producers back, or it misses the oldest elements.
 *
 * <pre>{@code
 * Broadcast<Trade> trades = Broadcast.withCapacity(1024);
 * Subscription<Trade> audit = trades.subscribe();          // Misses nothing.
 * Subscription<Trade> screen = trades.subscribeEvicting(); // Never holds up a producer.
 *
 * trades.put(trade);                                       // On any thread.
 *
 * try (audit) {                                            // On a thread of its own.
 *   audit.consume(journal::append);
 * }
 * }</pre>
 *
 * <p>An insert reaches every open subscription or none, and all see the same order, however many
 * threads produce. With no subscriber an insert succeeds, and its element is dropped unless it is
 * kept for a {@linkplain #withReplay replay}. Subscribers get the same object, so it should not
 * change once it is in.
 *
 * <p>The backlog is stored once, however many subscribe, and memory is taken only as it grows. Up
 * to {@code 2 * min(capacity, 256)} elements stay in memory after every subscription has read or
 * missed them. With no subscription left, the broadcast keeps no element but those of the replay.
 *
 * <p>Threads wait as under {@link WaitStrategy#ADAPTIVE}, but a subscriber that has nothing to read
 * spins only if there are more cores than subscribers. For more than a few dozen subscribers, use
 * {@link io.millrace.flow.Flows#multicast}, which serves them all from an executor.
 *
 * <p>Any thread may call any method. {@link BoundedQueue}'s rules for nulls, interrupts, time-outs,
 * happens-before and fork-join pools hold here too.
 *
 * @param <E> the type of the elements
 */
public final class Broadcast<E> implements Sender<E>, AutoCloseable {
  /** Not a class initializer, whose failure would be for good. */
  private static volatile boolean preloaded;

  private final LogProducers<E> producers;

  Broadcast(ChunkedLog<E> log, WaitStrategy strategy) {
    this.producers = new LogProducers<>(log, strategy);
  }

  /**
   * Returns a broadcast in which a subscription can be up to {@code capacity} elements behind.
   *
   * @param capacity exact, from 1 to {@code Integer.MAX_VALUE}
   * @throws IllegalArgumentException if {@code capacity} is below 1
   */
  public static <E> Broadcast<E> withCapacity(int capacity) {
    return withReplay(capacity, 0);
  }

  /**
   * As {@link #withCapacity}, but a new subscription first gets the last {@code replay} elements,
   * and then everything after them, with none missing or doubled. Those elements are kept even
   * while nobody is subscribed. A subscription that is made after {@link #close()} gets them and
   * then ends.
   *
   * <p>Replayed elements count as backlog. So if {@code replay} equals {@code capacity}, a new
   * {@link #subscribe} holds producers back until it has read one. {@code withReplay(1, 1)} with
   * {@link #subscribeEvicting} gives each reader the latest value.
   *
   * @throws IllegalArgumentException if {@code capacity} is below 1, or {@code replay} is not from
   *     0 to {@code capacity}
   */
  public static <E> Broadcast<E> withReplay(int capacity, int replay) {
    Checks.inRange("capacity", capacity, Integer.MAX_VALUE);
    if (replay < 0 || replay > capacity) {
      throw new IllegalArgumentException(
          "replay must be between 0 and " + capacity + ", but is " + replay);
    }
    if (!preloaded) {
      preload();
      preloaded = true;
    }
    return create(capacity, replay);
  }

  /**
   * Returns a subscription that gets every element inserted from now on. The broadcast is full
   * while it is {@link #capacity} elements behind, so close it when you stop reading. If the
   * broadcast is closed, it ends after any replay.
   */
  public Subscription<E> subscribe() {
    return new LogSubscription<>(producers, false);
  }

  /**
   * As {@link #subscribe}, but the subscription never holds up a producer. It keeps the newest
   * {@link #capacity} elements, and counts those that it missed in {@link QueueStats#evicted}.
   */
  public Subscription<E> subscribeEvicting() {
    return new LogSubscription<>(producers, true);
  }

  /**
   * Inserts {@code element} if that needs no waiting.
   *
   * @return false if the broadcast is full or closed; then no subscription gets the element
   */
  @Override
  public boolean offer(E element) {
    return producers.offer(element);
  }

  /**
   * Inserts {@code element}, waiting up to {@code timeout} for room.
   *
   * @return false if the time ran out; then no subscription gets the element
   * @throws QueueClosedException if the broadcast is closed
   * @throws InterruptedException if interrupted on entry or while waiting
   */
  @Override
  public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
    return producers.offer(element, Checks.nanos(timeout, unit));
  }

  /**
   * Inserts {@code element}, waiting for room as long as it takes.
   *
   * @throws QueueClosedException if the broadcast is closed
   * @throws InterruptedException if interrupted on entry or while waiting
   */
  @Override
  public void put(E element) throws InterruptedException {
    producers.offer(element, Checks.FOREVER);
  }

  /**
   * Inserts {@code elements} in order until one does not fit, and wakes subscribers once for all of
   * them. Other producers' elements may land between them.
   *
   * @return how many it inserted; 0 if the broadcast is closed
   */
  @Override
  public int offerAll(List<? extends E> elements) {
    return producers.offerAll(Checks.elements(elements), 0);
  }

  @Override
  public void putAll(List<? extends E> elements) throws InterruptedException {
    producers.putAll(Checks.elements(elements));
  }

  @Override
  public CompletableFuture<Void> whenRoomFor(E element, Executor executor) {
    return producers.whenRoomFor(element, executor);
  }

  /**
   * Returns a future that completes when no subscription from {@link #subscribe} has more than
   * {@code size} elements left to read. One that was made after the close does not count. The rest
   * is as {@link Sender#whenDrainedTo} says.
   */
  @Override
  public CompletableFuture<Void> whenDrainedTo(int size, Executor executor) {
    return producers.whenDrainedTo(size, executor);
  }

  /** Returns how many elements a subscription can be behind. */
  public int capacity() {
    return producers.capacity();
  }

  /**
   * Returns how many subscriptions have not been closed. One that was made after the broadcast was
   * closed does not count.
   */
  public int subscribers() {
    return producers.subscribers();
  }

  /**
   * Refuses further elements and wakes every waiter. Each subscription delivers what it has, and
   * then ends as a closed queue does. Only the first close has any effect.
   */
  @Override
  public void close() {
    producers.close(CloseReason.NORMAL);
  }

  /**
   * As {@link #close()}, but reports a failure: producers get a {@link QueueClosedException} with
   * {@code cause} as its cause, and so does each subscription after its last element.
   */
  @Override
  public void close(Throwable cause) {
    producers.close(CloseReason.failure(cause));
  }

  /** Returns whether the broadcast has been closed. Subscriptions may still hold elements. */
  @Override
  public boolean isClosed() {
    return producers.isClosed();
  }

  private static <E> Broadcast<E> create(int capacity, int replay) {
    int chunkLength = ChunkedLog.chunkLengthFor(capacity);
    return new Broadcast<>(
        new ChunkedLog<>(capacity, replay, chunkLength, Backoff.AFTER_LOST_RACE),
        WaitStrategy.ADAPTIVE);
  }

  /**
   * The JVM allocates when it first runs a piece of code. On a full heap that could fail half-way
   * through a call, so a throwaway broadcast takes every step before the first real one is made.
   */
  private static void preload() {
    ClassPreloader.initialize(MethodHandles.lookup(), WaitStrategy.class);
    WaitLoop.preload();
    Relay.preload();
    try (Broadcast<Integer> broadcast = create(2, 0);
        Subscription<Integer> evicting = broadcast.subscribeEvicting();
        Subscription<Integer> holding = broadcast.subscribe()) {
      for (int round = 0; round < 2; round++) {
        while (broadcast.offer(round)) {}
        holding.drainTo(new ArrayList<>(), 2);
      }
      evicting.poll();
      evicting.stats();
    }
  }

  /**
   * One subscriber's view of a broadcast. It behaves as the consumers' half of a queue that the
   * broadcast fills. Threads that share a subscription share out its elements.
   *
   * <pre>{@code
   * try (Subscription<Trade> screen = trades.subscribeEvicting()) {
   *   screen.consume(this::show);
   * }
   * }</pre>
   *
   * <p>If the destination of {@code drainTo} or {@code takeBatch} throws, this subscription loses
   * the element that was refused, and no other.
   *
   * @param <E> the type of the elements
   */
  public sealed interface Subscription<E> extends Receiver<E>, AutoCloseable {

    /**
     * Returns this subscription's counters, as if it were a queue; its size is how far it is
     * behind. A refused {@code offer}, or a producer's wait, counts on the subscription that was
     * full, and on one of them if several were.
     */
    QueueStats stats();

    /**
     * Leaves the broadcast. This drops the backlog, and lets in the producers that it held up. The
     * subscription then behaves as a queue that is closed and empty, so its waiting readers end.
     * Further calls do nothing.
     */
    @Override
    void close();
  }

  private static final class LogSubscription<E> extends AbstractSubscription<E>
      implements Subscription<E> {
    LogSubscription(LogProducers<E> producers, boolean evicting) {
      super(producers, evicting);
    }
  }
}
