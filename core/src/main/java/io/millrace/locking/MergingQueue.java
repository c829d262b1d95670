package io.millrace.locking;

import static java.util.Objects.requireNonNull;

import io.millrace.BoundedQueue;
import io.millrace.internal.locking.Bounds;
import io.millrace.internal.locking.store.KeyedStore;
import java.util.function.BinaryOperator;
import java.util.function.Function;

/**
 * A first-in-first-out queue that holds one element for each key, such as the latest price of each
 * stock, or the sum of each counter.
 *
 * <pre>{@code
 * MergingQueue<Map.Entry<String, Integer>> prices =
 *     MergingQueue.byKey(1000, Map.Entry::getKey, (older, newer) -> newer);
 * prices.put(Map.entry("tea", 3));
 * prices.put(Map.entry("tea", 4)); // The queue still has one element.
 * }</pre>
 *
 * <p>If an element's key is already queued, the insert replaces the queued element with {@code
 * merge(older, newer)}, in the older one's place. That needs no room, so it succeeds on a full
 * queue, even for a producer that is already waiting. {@code stats()} count a merge as one element
 * enqueued and one evicted.
 *
 * <p>{@code merge} runs under the lock. It may read the queue, but must not change it or wait on
 * it. If it throws, so does the insert, and if it returns null, the insert throws {@link
 * NullPointerException}. Either way nothing changes, except that {@code putAll} keeps what it
 * inserted before it last waited. The queue cannot take back a change that {@code merge} has made
 * to one of its arguments, so return a new object instead of changing one.
 *
 * <p>The result keeps the key of the elements that were merged. An iterator's {@code remove} does
 * nothing to an element that has been merged since the iterator was made. An element that the
 * destination of {@code drainTo} refuses comes back unmerged, even if its key has been inserted
 * again meanwhile.
 *
 * <p>{@code keyOf} runs once for each element, before the lock is taken, and must not return null.
 * Keys are compared by {@code equals}, except that arrays are compared by content. A key must not
 * change while it has elements queued. It is forgotten when its last element leaves, so keys may
 * come and go. Inserting and taking cost constant time, however many keys there are, provided that
 * few of them share a hash code.
 *
 * <p>One lock guards the queue, so any thread may call any method. The {@linkplain
 * io.millrace.locking package's page} says what your code may do under that lock.
 *
 * @param <E> the type of the elements
 */
public final class MergingQueue<E> extends LockingQueue<E> implements BoundedQueue<E> {
  private MergingQueue(KeyedStore<E> store, int capacity) {
    super(store, new Bounds(capacity), null, null);
  }

  /**
   * Returns a queue for at most {@code capacity} keys at a time.
   *
   * @throws IllegalArgumentException if {@code capacity} is below 1
   */
  public static <E> MergingQueue<E> byKey(
      int capacity, Function<? super E, ?> keyOf, BinaryOperator<E> merge) {
    return new MergingQueue<>(new KeyedStore<>(keyOf, 1, requireNonNull(merge, "merge")), capacity);
  }
}
