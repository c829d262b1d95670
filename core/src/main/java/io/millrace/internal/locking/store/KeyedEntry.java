package io.millrace.internal.locking.store;

import org.jspecify.annotations.Nullable;

/** An element of a {@link KeyedStore}, in the list of its key's bucket. */
final class KeyedEntry<E> {
  E element;

  /**
   * The store's count of changes when the element was set. By this an iterator can tell whether the
   * element has been merged since it saw it.
   */
  int version;

  /** Null once the element has left. */
  @Nullable KeyBucket<E> bucket;

  @Nullable KeyedEntry<E> previous;
  @Nullable KeyedEntry<E> next;

  KeyedEntry(E element) {
    this.element = element;
  }
}
