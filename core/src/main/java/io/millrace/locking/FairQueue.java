package io.millrace.locking;

import static java.util.Objects.requireNonNull;

import io.millrace.BoundedQueue;
import io.millrace.internal.locking.Bounds;
import io.millrace.internal.locking.store.KeyedStore;
import io.millrace.internal.util.Checks;
import io.millrace.internal.util.Keys;
import java.util.function.Function;

/**
 * A queue that serves its keys in turn, so that one busy tenant, user or customer cannot starve the
 * others.
 *
 * <pre>{@code
 * // At most 10,000 addresses in all, and 100 for each host.
 * FairQueue<java.net.URI> pages = FairQueue.byKey(10_000, 100, java.net.URI::getHost);
 * pages.put(java.net.URI.create("https://example.com/first"));
 * }</pre>
 *
 * <p>It gives one element of each key in turn, and each key's elements in the order in which they
 * came. A key that had no element joins the end of the round. Iterators go in the same order.
 *
 * <p>An insert needs room both in the queue and under the bound for its key. A producer that waits
 * because its own key is full holds up no other producer. {@code remainingCapacity} is that of the
 * whole queue.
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
public final class FairQueue<E> extends LockingQueue<E> implements BoundedQueue<E> {
  private final KeyedStore<E> store;

  private FairQueue(KeyedStore<E> store, int capacity) {
    super(store, new Bounds(capacity), null, null);
    this.store = store;
  }

  /**
   * Returns a queue for at most {@code capacity} elements in all, and {@code perKey} with any one
   * key.
   *
   * @throws IllegalArgumentException if {@code capacity} or {@code perKey} is below 1
   */
  public static <E> FairQueue<E> byKey(int capacity, int perKey, Function<? super E, ?> keyOf) {
    Checks.atLeastOne("perKey", perKey);
    return new FairQueue<>(new KeyedStore<>(keyOf, perKey, null), capacity);
  }

  /** Returns how many elements with this key are queued. */
  public int sizeOf(Object key) {
    int hash = Keys.hash(requireNonNull(key, "key"));
    return monitor.locked(() -> store.sizeOf(key, hash));
  }
}
