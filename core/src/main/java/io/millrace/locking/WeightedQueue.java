package io.millrace.locking;

import static java.util.Objects.requireNonNull;

import io.millrace.BoundedQueue;
import io.millrace.internal.locking.Bounds;
import io.millrace.internal.locking.store.CircularArray;
import io.millrace.internal.locking.store.Store;
import java.time.Duration;
import java.util.Collection;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A first-in-first-out queue that is bounded by the total weight of its elements, such as their
 * size in bytes, as well as by their number.
 *
 * <pre>{@code
 * // Full at 10,000 messages or a megabyte, which the last one in may overshoot.
 * WeightedQueue<byte[]> outbox = WeightedQueue.blocking(10_000, 1 << 20, bytes -> bytes.length);
 * outbox.put(new byte[512]);
 * }</pre>
 *
 * <p>A <i>weigher</i> gives each element its weight. It is called once for each element, before the
 * lock is taken. The queue keeps the answer, so it does not matter if the element changes later. A
 * weight may be 0; a negative one gets an {@link IllegalArgumentException}. After that, or if the
 * weigher throws, nothing has been inserted, even by a bulk call.
 *
 * <p>The capacity is anything from 1 to {@code Integer.MAX_VALUE}; storage starts small and follows
 * the size. One lock guards the queue, so any thread may call any method, and each call is atomic
 * unless it waits part-way. {@code equals}, filters and destinations run under that lock; the
 * {@linkplain io.millrace.locking package's page} says what they may do there.
 *
 * @param <E> the type of the elements
 */
public final class WeightedQueue<E> extends LockingQueue<E> implements BoundedQueue<E> {
  private final Store<E> store;

  private WeightedQueue(
      Store<E> store,
      int capacity,
      long maxWeight,
      ToIntFunction<? super E> weigher,
      @Nullable Consumer<? super E> onEvict) {
    super(store, new Bounds(capacity, maxWeight), requireNonNull(weigher, "weigher"), onEvict);
    this.store = store;
  }

  /**
   * Returns a queue that waits or refuses when full. It is full, and its {@code remainingCapacity}
   * is 0, once it holds {@code capacity} elements or weighs {@code maxWeight} or more.
   *
   * <p>Until then it admits an element of any weight, so the last one in may take it past {@code
   * maxWeight}. That way an oversize element does not wait for ever, even while light ones keep
   * arriving. Keeping it out would save no memory, since its producer holds it while it waits.
   *
   * @throws IllegalArgumentException if {@code capacity} or {@code maxWeight} is below 1
   */
  public static <E> WeightedQueue<E> blocking(
      int capacity, long maxWeight, ToIntFunction<? super E> weigher) {
    return new WeightedQueue<>(CircularArray.withWeights(), capacity, maxWeight, weigher, null);
  }

  /**
   * Returns a queue on which every insert succeeds at once. It then drops its oldest elements until
   * it is within both bounds, but always keeps the newest, even if that alone is too heavy.
   *
   * <p>{@code onEvict} is told of each dropped element once, oldest first. It runs on the thread
   * that caused the drop, after the lock is released, and so perhaps on several threads at once. If
   * it throws, the insert stands, it is still given the other dropped elements, and the caller gets
   * the exception. It must not insert into this queue: that can drop another element and call it
   * again, until the stack overflows.
   *
   * @throws IllegalArgumentException if {@code capacity} or {@code maxWeight} is below 1
   */
  public static <E> WeightedQueue<E> evicting(
      int capacity, long maxWeight, ToIntFunction<? super E> weigher, Consumer<? super E> onEvict) {
    requireNonNull(onEvict, "onEvict");
    return new WeightedQueue<>(CircularArray.withWeights(), capacity, maxWeight, weigher, onEvict);
  }

  /** Returns the sum of the weights of the queued elements, in constant time. */
  public long weight() {
    return monitor.locked(store::weight);
  }

  /** Returns the weight that fills this queue. */
  public long maxWeight() {
    return monitor.locked(bounds::maxWeight);
  }

  /**
   * Changes the maximum weight, by the same rules as {@link #setCapacity}. An evicting queue always
   * keeps its newest element.
   *
   * @throws IllegalArgumentException if {@code maxWeight} is below 1
   */
  public void setMaxWeight(long maxWeight) {
    insertions.setMaxWeight(maxWeight);
  }

  /**
   * As {@link BoundedQueue#takeBatch(Collection, int, Duration)}, but the batch also ends, at once,
   * before an element that would take it over {@code maxBatchWeight}. Nor does it wait for more
   * once it has reached that weight. It always takes its first element, however heavy.
   *
   * @return the number moved; 0 only if the queue is closed and drained
   * @throws IllegalArgumentException if {@code max} or {@code maxBatchWeight} is below 1, or {@code
   *     destination} is this queue
   * @throws io.millrace.QueueClosedException if the queue is drained and was closed with a cause
   * @throws InterruptedException if interrupted before the first element
   */
  public int takeBatch(
      Collection<? super E> destination, int max, long maxBatchWeight, Duration linger)
      throws InterruptedException {
    return takeBatchWithin(destination, max, maxBatchWeight, linger);
  }
}
