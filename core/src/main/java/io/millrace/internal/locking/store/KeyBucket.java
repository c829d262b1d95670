package io.millrace.internal.locking.store;

import org.jspecify.annotations.Nullable;

/**
 * One key of a {@link KeyedStore}, with its elements in a doubly linked list.
 *
 * @param <E> the type of the elements
 */
public final class KeyBucket<E> {
  final Object key;
  final int hash;

  /** The next bucket in the same slot of the {@link KeyTable}. */
  @Nullable KeyBucket<E> chain;

  // Its neighbours in the circle of keys that have elements. Outside the circle, both are this.
  KeyBucket<E> before = this;
  KeyBucket<E> after = this;

  @Nullable KeyedEntry<E> first;
  @Nullable KeyedEntry<E> last;
  int size;

  /** How many of its elements are lent to destinations. */
  int lent;

  /** Stands for the producers that wait with this key. It is run after each change of the size. */
  @Nullable Runnable watcher;

  KeyBucket(Object key, int hash) {
    this.key = key;
    this.hash = hash;
  }

  /** Adds an entry that is in no list. */
  void link(KeyedEntry<E> entry, QueueEnd end) {
    entry.bucket = this;
    if (size++ == 0) {
      first = entry;
      last = entry;
    } else if (end == QueueEnd.LAST) {
      join(last, entry);
      last = entry;
    } else {
      join(entry, first);
      first = entry;
    }
  }

  void unlink(KeyedEntry<E> entry) {
    join(entry.previous, entry.next);
    entry.bucket = null;
    entry.previous = null;
    entry.next = null;
    size--;
  }

  /** Enters the circle just before {@code other}. */
  void enterBefore(KeyBucket<E> other) {
    before = other.before;
    after = other;
    before.after = this;
    other.before = this;
  }

  void leaveCircle() {
    before.after = after;
    after.before = before;
    before = this;
    after = this;
  }

  private void join(@Nullable KeyedEntry<E> left, @Nullable KeyedEntry<E> right) {
    if (left == null) {
      first = right;
    } else {
      left.next = right;
    }
    if (right == null) {
      last = left;
    } else {
      right.previous = left;
    }
  }
}
