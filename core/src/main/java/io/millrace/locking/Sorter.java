package io.millrace.locking;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Keeps a {@link Tree} in serving order. Every comparison starts here. */
final class Sorter<E> {
  /*
   * A sorted list, not a heap
   *
   * An insert goes after its equals. That makes the queue stable, with no tie to break. Removals
   * compare nothing, wherever they are. A binary heap inserts more cheaply, but then spends about
   * 2 log n comparisons on the removal, which is what an insert at a random place costs here.
   *
   * Each node is searched from its end, item by item. Halving would compare less, but a processor
   * guesses half of those branches wrong, and only the last of these. It can also fetch the next
   * elements meanwhile. And a rising or equal element, the commonest kind, stops at once.
   *
   * The comparator is the user's: it may throw, or read the queue, at any call. So the whole search
   * comes first, and the change afterwards.
   *
   * Invariant: the list is sorted, except that its first `unsorted` elements may be out of order
   * among themselves. Only putBack() causes that.
   */

  private final Tree<E> tree;
  private final Comparator<? super E> order;
  private long unsorted;
  private boolean comparing;

  Sorter(Tree<E> tree, Comparator<? super E> order) {
    this.tree = tree;
    this.order = order;
  }

  /** Returns whether the caller was called by the comparator. */
  boolean isComparing() {
    return comparing;
  }

  boolean precedes(E element, E other) {
    comparing = true;
    try {
      return order.compare(element, other) < 0;
    } finally {
      comparing = false;
    }
  }

  void insert(E element, long arrival, @Nullable Tracker<E> tracker) {
    insert(element, arrival, tracker, Node.NOBODY, false);
  }

  /** Never compares the tracked element, whose priority the user may have changed in place. */
  void replace(Tracker<E> tracker, E element, long arrival) {
    Node<E> leaf = requireNonNull(tracker.holder);
    int index = leaf.indexOf(tracker);
    long old = leaf.arrival(index);
    insert(element, arrival, tracker, old, precedesNext(element, leaf, index));
    if (leaf.indexOfArrival(old) < 0) {
      leaf = requireNonNull(leaf.next()); // The insert split the leaf.
    }
    tree.remove(leaf, leaf.indexOfArrival(old));
  }

  /**
   * Returns an element to the front, from where it was taken before so many others arrived. It
   * cannot fail.
   */
  void putBack(E element, long arrival, @Nullable Link<E> tracker, long arrivedSince) {
    tree.insert(tree.firstLeaf(), 0, element, arrival, tracker);
    unsorted += 1 + arrivedSince;
    tryToFinishSorting();
  }

  /** Returns whether {@link #finishSorting} would move elements. */
  boolean hasSortingToDo() {
    return unsorted > 0 && !comparing;
  }

  void tryToFinishSorting() {
    try {
      finishSorting();
    } catch (Throwable comparatorFailed) {
      // The next call that needs the order will run it again, and report it.
    }
  }

  /** A bubble sort: it is stable, can stop at any point, and here needs one pass or very few. */
  void finishSorting() {
    while (hasSortingToDo()) {
      unsorted = bubble();
    }
  }

  /** Returns how many elements may still be out of order. */
  private long bubble() {
    long stillUnsorted = 0;
    Node<E> leaf = tree.firstLeaf();
    int index = 0;
    for (long place = 1; place < unsorted; place++) {
      int nextIndex = index + 1 < leaf.size() ? index + 1 : 0;
      Node<E> nextLeaf = nextIndex > 0 ? leaf : leaf.next();
      if (nextLeaf == null) {
        break;
      }
      if (precedes(nextLeaf.element(nextIndex), leaf.element(index))) {
        tree.swap(leaf, index, nextLeaf, nextIndex);
        stillUnsorted = place;
      }
      leaf = nextLeaf;
      index = nextIndex;
    }
    return stillUnsorted;
  }

  /** Returns true if there is no next element. */
  private boolean precedesNext(E element, Node<E> leaf, int index) {
    if (index + 1 < leaf.size()) {
      return precedes(element, leaf.element(index + 1));
    }
    Node<E> next = leaf.next();
    return next == null || precedes(element, next.element(0));
  }

  private void insert(
      E element, long arrival, @Nullable Tracker<E> tracker, long old, boolean precedesOld) {
    Node<E> node = tree.root();
    int index;
    comparing = true;
    try {
      for (int level = tree.height(); ; level--) {
        // A child is chosen because its first element does not come later, or for want of another.
        int start = node.equals(tree.firstLeaf()) ? 0 : 1;
        index = node.search(start, element, order, old, precedesOld);
        if (level == 0) {
          break;
        }
        node = node.child(index - 1);
      }
    } finally {
      comparing = false;
    }
    tree.insert(node, index, element, arrival, tracker);
  }
}
