package io.millrace.internal.util;

import org.jspecify.annotations.Nullable;

/**
 * A doubly linked list whose members may come and go while other threads iterate over it. The
 * caller supplies each node, so adding and removing allocate nothing. Both take a lock and constant
 * time.
 *
 * <p>An iteration takes no lock. It goes from the newest member to the oldest, and meets every
 * member that stays in the list throughout.
 *
 * @param <T> the type of the members
 */
public final class IntrusiveList<T> {
  private volatile @Nullable Node<T> newest;
  private volatile @Nullable Node<T> oldest;

  /** Holds one member. A node must not be added a second time if the list is ever iterated over. */
  public static class Node<T> {
    private volatile @Nullable T member;
    private volatile @Nullable Node<T> older;
    private @Nullable Node<T> newer;

    /** Returns null unless the node is in a list. */
    public final @Nullable T member() {
      return member;
    }

    public final @Nullable Node<T> older() {
      return older;
    }
  }

  public @Nullable Node<T> newest() {
    return newest;
  }

  /** Returns null if the list is empty, or if its oldest member is just being removed. */
  public @Nullable T oldestMember() {
    Node<T> node = oldest;
    return node == null ? null : node.member;
  }

  public boolean isEmpty() {
    return newest == null;
  }

  public synchronized void add(Node<T> node, T member) {
    Node<T> older = newest;
    node.member = member;
    node.older = older;
    if (older == null) {
      oldest = node;
    } else {
      older.newer = node;
    }
    newest = node;
  }

  /** Returns whether the node was in the list. */
  public synchronized boolean remove(Node<T> node) {
    if (node.member == null) {
      return false;
    }
    Node<T> newer = node.newer;
    Node<T> older = node.older;
    if (newer == null) {
      newest = older;
    } else {
      newer.older = older;
    }
    if (older == null) {
      oldest = newer;
    } else {
      older.newer = newer;
    }
    // The link to the older node stays, because an iteration may be about to follow it.
    node.newer = null;
    node.member = null;
    return true;
  }
}
