package io.millrace.internal.util;

import org.jspecify.annotations.Nullable;

/**
 * Members that come and go while other threads walk over them, newest first. Adding and removing
 * take a lock and constant time, and allocate nothing. A walk takes no lock, and meets every member
 * that stays throughout it.
 *
 * @param <T> the type of the members
 */
public final class IntrusiveList<T> {
  private volatile @Nullable Entry<T> first;

  /** One member's place. It is used once. */
  public static final class Entry<T> {
    private volatile @Nullable T member;
    private volatile @Nullable Entry<T> next;
    private @Nullable Entry<T> previous;

    public Entry(T member) {
      this.member = member;
    }

    /** Returns null once the entry has been removed. */
    public @Nullable T member() {
      return member;
    }

    public @Nullable Entry<T> next() {
      return next;
    }
  }

  public @Nullable Entry<T> first() {
    return first;
  }

  public synchronized void add(Entry<T> entry) {
    Entry<T> next = first;
    entry.next = next;
    if (next != null) {
      next.previous = entry;
    }
    first = entry;
  }

  /** Returns whether the entry was here. */
  @SuppressWarnings("ReferenceEquality") // Entries are known by identity.
  public synchronized boolean remove(Entry<T> entry) {
    Entry<T> previous = entry.previous;
    Entry<T> next = entry.next;
    if (previous != null) {
      previous.next = next;
    } else if (first == entry) {
      first = next;
    } else {
      return false;
    }
    if (next != null) {
      next.previous = previous;
    }
    // A walk may be passing, so the link on stays. It leads only to older entries: no chain grows.
    entry.previous = null;
    entry.member = null;
    return true;
  }
}
