package io.millrace.examples.recipes;

import static java.util.Objects.requireNonNull;

import io.millrace.locking.BoundedPriorityQueue;
import io.millrace.locking.BoundedPriorityQueue.Handle;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A cache that drops its least often used entry, and among those the least recently used. A hit
 * moves the entry within the queue, so the queue never outgrows the cache. Thread-safe.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class LfuCache<K, V> {
  private record Entry<K, V>(K key, V value, long uses) {}

  private final Map<K, Handle<Entry<K, V>>> handles = new HashMap<>();
  private final BoundedPriorityQueue<Entry<K, V>> leastUsedFirst;

  public LfuCache(int capacity) {
    leastUsedFirst =
        BoundedPriorityQueue.orderedBy(capacity, Comparator.comparingLong(Entry::uses));
  }

  public synchronized @Nullable V get(K key) {
    Handle<Entry<K, V>> handle = handles.get(key);
    return handle == null ? null : use(handle, handle.element().value());
  }

  public synchronized void put(K key, V value) {
    Handle<Entry<K, V>> handle = handles.get(key);
    if (handle != null) {
      use(handle, value);
      return;
    }
    if (leastUsedFirst.remainingCapacity() == 0) {
      handles.remove(leastUsedFirst.remove().key());
    }
    handles.put(key, requireNonNull(leastUsedFirst.offerTracked(new Entry<>(key, value, 1))));
  }

  public int size() {
    return leastUsedFirst.size();
  }

  private V use(Handle<Entry<K, V>> handle, V value) {
    Entry<K, V> old = handle.element();
    handle.update(new Entry<>(old.key(), value, old.uses() + 1));
    return value;
  }
}
