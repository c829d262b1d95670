package io.millrace.internal.locking.store;

import org.jspecify.annotations.Nullable;

/** An element of a {@link KeyedStore}, in the list of its key's bucket. */
final class KeyedEntry<E> {
  E element;

  /** Counts the merges, so that an iterator can tell that the element is not the one it saw. */
  int merges;

  /** Null once the element has left. */
  @Nullable KeyBucket<E> bucket;

  @Nullable KeyedEntry<E> previous;
  @Nullable KeyedEntry<E> next;

  KeyedEntry(E element) {
    this.element = element;
  }
}
