package io.millrace.internal.locking.tree;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Keeps a {@link Tree} in serving order. Every comparison starts here. */
final class Sorter<E> {
  /*
   * A sorted list, not a heap
   *
   * An insert goes after its equals, which makes the queue stable. Removing compares nothing. A
   * binary heap inserts more cheaply, but then spends about 2 log n comparisons on the removal,
   * which is what an insert at a random place costs here.
   *
   * Each node is searched from its end, item by item. Halving would compare less, but the processor
   * would mispredict every other step. In a walk it mispredicts only the last, and fetches the next
   * elements meanwhile. And a rising or equal element, the commonest kind, stops at once.
   *
   * The comparator is the user's: it may throw, or read the queue, at any call. So the whole search
   * comes first, and the change afterwards.
   *
   * Invariant: any two neighbours are in order, and equals in order of arrival, except for these:
   *  1. The first `strays` elements, which a destination refused, and whose places are unknown.
   *  2. A tracked element that the user has changed in place, and has yet to update. A search that
   *     it misleads ends next to it, so the disorder shows between its two neighbours.
   * Both are mended a move at a time. If a move fails, the exception still holds.
   */

  /** An item that is to go somewhere to the left or the right of the pivot. */
  private record Move<E>(TreePosition<E> item, TreePosition<E> pivot, boolean rightward) {}

  private final Tree<E> tree;
  private final Comparator<? super E> order;
  private int strays;
  private boolean comparing;

  Sorter(Tree<E> tree, Comparator<? super E> order) {
    this.tree = tree;
    this.order = order;
  }

  /** Returns whether the caller was called by the comparator. */
  boolean isComparing() {
    return comparing;
  }

  int compare(E element, E other) {
    comparing = true;
    try {
      return order.compare(element, other);
    } finally {
      comparing = false;
    }
  }

  void insert(E element, long arrival, @Nullable Attachment<E> tracker) {
    searchAndPut(element, arrival, tracker, null);
  }

  /** Never compares the old element, which the user may have changed in place. */
  void replace(TreePosition<E> old, E element, long arrival) {
    TreePosition<E> next = old.next();
    boolean rightward = next != null && compare(element, next.element()) >= 0;
    searchAndPut(element, arrival, null, new Move<>(old, old, rightward));
  }

  /** Cannot fail, if the store has kept room for the element at the front. */
  void putBack(E element, long arrival, @Nullable Attachment<E> tracker) {
    if (strays == 0) {
      try {
        insert(element, arrival, tracker);
        return;
      } catch (Throwable failure) {
        // The next call that needs the order will meet it again, and report it.
      }
    }
    tree.insert(tree.firstLeaf(), 0, element, arrival, tracker);
    strays++;
  }

  // Mending

  /** Returns whether there are strays, and the caller is free to settle them. */
  boolean hasStrays() {
    return strays > 0 && !comparing;
  }

  /** Takes the last stray. If some have been removed, that is a sorted element, which stays. */
  void settleStray() {
    TreePosition<E> stray = new TreePosition<>(tree.firstLeaf(), 0);
    TreePosition<E> next = stray.next();
    for (int rank = 1; rank < strays && next != null; rank++) {
      stray = next;
      next = stray.next();
    }
    if (next != null && areOutOfOrder(stray, next)) {
      move(stray, next, true);
    }
    strays--;
  }

  /** Returns whether an item's two neighbours are out of order with each other. */
  boolean isDisorderedBeside(TreePosition<E> place) {
    TreePosition<E> left = place.previous();
    TreePosition<E> right = place.next();
    return left != null && right != null && areOutOfOrder(left, right);
  }

  /** Moves one of an item's two neighbours beyond the other. */
  void moveNeighbour(TreePosition<E> place, boolean rightward) {
    TreePosition<E> left = requireNonNull(place.previous());
    TreePosition<E> right = requireNonNull(place.next());
    move(rightward ? left : right, rightward ? right : left, rightward);
  }

  /** Asks both ways, as a careless comparator puts equals out of order whichever way they lie. */
  private boolean areOutOfOrder(TreePosition<E> left, TreePosition<E> right) {
    int sign = compare(left.element(), right.element());
    if (sign == 0) {
      return left.arrival() > right.arrival();
    }
    return sign > 0 && compare(right.element(), left.element()) < 0;
  }

  private void move(TreePosition<E> item, TreePosition<E> pivot, boolean rightward) {
    searchAndPut(item.element(), item.arrival(), null, new Move<>(item, pivot, rightward));
  }

  // Searching

  /** A move keeps its item's tracker, and compares only with what lies beyond its pivot. */
  private void searchAndPut(
      E element, long arrival, @Nullable Attachment<E> tracker, @Nullable Move<E> move) {
    TreeNode<E> node = tree.root();
    int index;
    comparing = true;
    try {
      while (true) {
        // A child is chosen because its first element does not come later, or for want of another.
        int start = node.equals(tree.firstLeaf()) ? 0 : 1;
        index =
            move == null
                ? node.search(start, node.size(), element, arrival, order)
                : searchBeyondPivot(node, start, element, arrival, move);
        if (node.isLeaf()) {
          break;
        }
        node = node.child(index - 1);
      }
    } finally {
      comparing = false;
    }
    if (move == null) {
      tree.insert(node, index, element, arrival, tracker);
    } else {
      tree.move(move.item, node, index, element, arrival);
    }
  }

  private int searchBeyondPivot(
      TreeNode<E> node, int start, E element, long arrival, Move<E> move) {
    int pivot = move.pivot.indexIn(node);
    if (pivot < 0) {
      return node.search(start, node.size(), element, arrival, order);
    }
    if (move.rightward) {
      return node.search(pivot + 1, node.size(), element, arrival, order);
    }
    // A branch's label lies to the left of the pivot below it, unless it is the pivot.
    int end = node.arrival(pivot) == move.pivot.arrival() ? pivot : pivot + 1;
    return node.search(start, Math.max(start, end), element, arrival, order);
  }
}
