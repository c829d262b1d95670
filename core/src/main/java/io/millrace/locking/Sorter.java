package io.millrace.locking;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps a {@link Tree} in serving order. Every comparison starts here. */
final class Sorter<E> {
  /*
   * A sorted list, not a heap
   *
   * An insert goes after its equals, which makes the queue stable. Removals compare nothing,
   * wherever they are. A binary heap inserts more cheaply, but then spends about
   * 2 log n comparisons on the removal, which is what an insert at a random place costs here.
   *
   * Each node is searched from its end, item by item. Halving would compare less, but a processor
   * guesses half of those branches wrong, and only the last of these. It can also fetch the next
   * elements meanwhile. And a rising or equal element, the commonest kind, stops at once.
   *
   * The comparator is the user's: it may throw, or read the queue, at any call. So the whole search
   * comes first, and the change afterwards.
   *
   * Invariant: the list is sorted, and equals are in order of arrival, with two exceptions.
   *  1. While `disordered`: a refused element came back when it could not be compared.
   *  2. Beside a tracked element that the user has changed in place, and has yet to update. A
   *     search that it misleads ends next to it, so the list is still sorted on either side, and
   *     comparing its two neighbours tells whether the whole is.
   * Both are rare, and sort() mends them.
   */

  private record Item<E>(E element, long arrival, @Nullable Link<E> tracker) {}

  private final Tree<E> tree;
  private final Comparator<? super E> order;
  private boolean disordered;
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

  void insert(E element, long arrival, @Nullable Link<E> tracker) {
    insert(element, arrival, tracker, Node.NOBODY, 0);
  }

  /**
   * Never compares the old element, which the user may have changed in place. The next one answers
   * for it, as nothing lies between them. The insert, which may fail, comes before the removal.
   */
  void replace(Tracker<E> tracker, E element, long arrival) {
    Place<E> place = Place.of(tracker);
    Place<E> next = place.next();
    long old = place.arrival();
    insert(element, arrival, tracker, old, next == null ? -1 : compare(element, next.element()));
    Node<E> leaf = place.leaf();
    if (leaf.indexOfArrival(old) < 0) {
      leaf = requireNonNull(leaf.next()); // The insert split the leaf.
    }
    tree.remove(leaf, leaf.indexOfArrival(old));
  }

  /** Cannot fail, if the store has kept room for the element at the front. */
  void putBack(E element, long arrival, @Nullable Link<E> tracker) {
    try {
      insert(element, arrival, tracker);
    } catch (Throwable failure) { // The next call that needs the order will meet it again.
      tree.insert(tree.firstLeaf(), 0, element, arrival, tracker);
      disordered = true;
    }
  }

  /** Returns whether exception 1 holds, and the caller is free to sort. */
  boolean needsSorting() {
    return disordered && !comparing;
  }

  /** Returns whether exception 2 holds beside this element. */
  boolean hasMisled(Tracker<E> tracker) {
    Place<E> place = Place.of(tracker);
    Place<E> previous = place.previous();
    Place<E> next = place.next();
    if (previous == null || next == null) {
      return false;
    }
    int sign = compare(previous.element(), next.element());
    return sign > 0 || (sign == 0 && previous.arrival() > next.arrival());
  }

  /**
   * Inserts every item into a second tree, and only then overwrites this one. {@code List.sort}
   * would throw if another thread changed a priority meanwhile.
   */
  void sort() {
    Tree<Item<E>> sorted = new Tree<>();
    Sorter<Item<E>> sorter = new Sorter<>(sorted, (a, b) -> compare(a.element, b.element));
    tree.forEach(
        (rank, leaf, index) -> {
          Item<E> item = new Item<>(leaf.element(index), leaf.arrival(index), leaf.link(index));
          sorter.insert(item, item.arrival, null);
        });
    List<Item<E>> items = new ArrayList<>();
    sorted.forEach((rank, leaf, index) -> items.add(leaf.element(index)));
    tree.forEach(
        (rank, leaf, index) -> {
          Item<E> item = items.get(rank);
          tree.set(leaf, index, item.element, item.arrival, item.tracker);
        });
    disordered = false;
  }

  private void insert(E element, long arrival, @Nullable Link<E> tracker, long old, int versusOld) {
    Node<E> node = tree.root();
    int index;
    comparing = true;
    try {
      while (true) {
        // A child is chosen because its first element does not come later, or for want of another.
        int start = node.equals(tree.firstLeaf()) ? 0 : 1;
        index = node.search(start, element, arrival, order, old, versusOld);
        if (node.isLeaf()) {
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
