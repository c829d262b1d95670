package io.millrace.locking;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.millrace.BoundedQueue;
import io.millrace.QueueClosedException;
import io.millrace.internal.locking.Bounds;
import io.millrace.internal.locking.Expiry;
import io.millrace.internal.locking.store.CircularArray;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * A first-in-first-out queue that is bounded by how long its elements wait, as well as by their
 * number. It keeps an overloaded server from working on requests whose clients have gone.
 *
 * <pre>{@code
 * BoundedQueue<Request> requests =
 *     ExpiringQueue.adaptive(1000, Duration.ofMillis(100), Duration.ofMillis(10), Request::refuse);
 * }</pre>
 *
 * <p>An element that has waited longer than its limit is <i>overdue</i>, and no consumer gets it.
 * Its time counts from when it went in, by {@link System#nanoTime}. A duration of 292 years or more
 * is for ever. The time stops when it leaves the queue, so it does not include time in an
 * unfinished batch or in a pipeline. Give a pipeline that reads this queue a {@code linkCapacity}
 * of 1.
 *
 * <h2>When elements are dropped</h2>
 *
 * The queue has no thread. Every insert, {@code peek} and removal from the head first drops what is
 * overdue, and so does {@link #expire}. A producer that waits for room gets in when the oldest
 * element expires. Other calls drop nothing, so {@code size}, {@code isEmpty} and iterators count
 * overdue elements, and {@code take} may wait on a queue that was not empty. A batch ends early if
 * its next element becomes overdue while the destination's {@code add} runs.
 *
 * <h2>The listener</h2>
 *
 * {@code onExpire} is given each dropped element once, oldest first, and {@code stats().evicted()}
 * counts them. It runs on the thread whose call dropped them, with the lock released, and so
 * perhaps on several threads at once. It runs before the call moves an element or waits, although
 * {@code putAll}, or a batch from a select, may have moved some already. If it throws, it is still
 * given the other dropped elements, and then the call throws and moves nothing. A {@link
 * QueueClosedException} from it comes wrapped in an {@link IllegalStateException}, so that it
 * cannot be mistaken for the end of this queue.
 *
 * <p>The listener's time counts towards the time-out of the call that runs it. Keep it short, since
 * one call may have to tell it of the whole backlog, and do not let it put the element back: a
 * consumer could then go on dropping for ever.
 *
 * <p>The capacity is anything from 1 to {@code Integer.MAX_VALUE}; storage starts small and follows
 * the size. One lock guards the queue, so any thread may call any method. {@code equals}, filters
 * and destinations run under that lock; the {@linkplain io.millrace.locking package's page} says
 * what they may do there. If they call a method that drops an element, that counts as changing the
 * queue.
 *
 * @param <E> the type of the elements
 */
public final class ExpiringQueue<E> extends LockingQueue<E> implements BoundedQueue<E> {
  private final Expiry expiry;

  private ExpiringQueue(CircularArray<E> store, Bounds bounds, Expiry expiry) {
    super(store, bounds, null, null, expiry);
    this.expiry = expiry;
  }

  /**
   * Returns a queue whose elements may wait for {@code maxWait}.
   *
   * @throws IllegalArgumentException if {@code capacity} is below 1, or {@code maxWait} is not
   *     positive
   */
  public static <E> ExpiringQueue<E> fixed(
      int capacity, Duration maxWait, Consumer<? super E> onExpire) {
    return adaptive(capacity, maxWait, maxWait, onExpire);
  }

  /**
   * Returns a queue whose elements may wait for {@code maxWait}, but only for {@code
   * overloadedWait} when the queue has not been empty at any time in the last {@code maxWait}. So a
   * burst gets through, and a queue that never clears stays short.
   *
   * @throws IllegalArgumentException if {@code capacity} is below 1, a duration is not positive, or
   *     {@code overloadedWait} is longer than {@code maxWait}
   */
  public static <E> ExpiringQueue<E> adaptive(
      int capacity, Duration maxWait, Duration overloadedWait, Consumer<? super E> onExpire) {
    return onClock(System::nanoTime, capacity, maxWait, overloadedWait, onExpire);
  }

  static <E> ExpiringQueue<E> onClock(
      LongSupplier clock,
      int capacity,
      Duration maxWait,
      Duration overloadedWait,
      Consumer<? super E> onExpire) {
    long maxNanos = positiveNanos("maxWait", maxWait);
    long overloadedNanos = positiveNanos("overloadedWait", overloadedWait);
    if (overloadedWait.compareTo(maxWait) > 0) {
      throw new IllegalArgumentException(
          "overloadedWait must be at most maxWait, " + maxWait + ", but is " + overloadedWait);
    }
    Consumer<E> listener = guarded(requireNonNull(onExpire, "onExpire"));
    CircularArray<E> store = CircularArray.withArrivals();
    Bounds bounds = new Bounds(capacity);
    return new ExpiringQueue<>(
        store, bounds, new Expiry(store, bounds, maxNanos, overloadedNanos, clock, listener));
  }

  /**
   * Drops what is overdue now, and returns how many that was. Call it on a timer if the listener
   * must be called promptly even while nobody uses the queue.
   */
  public int expire() {
    monitor.lock();
    try {
      return monitor.dropOverdueOnce();
    } finally {
      monitor.unlock();
    }
  }

  /** Returns how long the oldest element has waited, overdue or not, or zero if there is none. */
  public Duration oldestWait() {
    return Duration.ofNanos(monitor.locked(expiry::oldestWait));
  }

  private static long positiveNanos(String name, Duration duration) {
    if (requireNonNull(duration, name).isNegative() || duration.isZero()) {
      throw new IllegalArgumentException(name + " must be positive, but is " + duration);
    }
    return NANOSECONDS.convert(duration);
  }

  private static <E> Consumer<E> guarded(Consumer<? super E> onExpire) {
    return element -> {
      try {
        onExpire.accept(element);
      } catch (QueueClosedException another) {
        throw new IllegalStateException("The listener onExpire used a closed queue", another);
      }
    };
  }
}
