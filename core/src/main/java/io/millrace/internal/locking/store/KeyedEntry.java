package io.millrace.internal.locking.store;

import io.millrace.internal.util.Keys;
import org.jspecify.annotations.Nullable;

/**
 * An element of a {@link KeyedStore}, with its key. It is made before the lock is taken.
 *
 * @param <E> the type of the element
 */
public final class KeyedEntry<E> {
  final Object key;
  final int hash;
  E element;

  /** Before the insert, what the last lookup of its key found. Then its bucket, until it leaves. */
  @Nullable KeyBucket<E> bucket;

  @Nullable KeyedEntry<E> previous;
  @Nullable KeyedEntry<E> next;

  KeyedEntry(E element, Object key) {
    this.element = element;
    this.key = key;
    this.hash = Keys.hash(key);
  }
}
