package io.millrace.locking;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** Where an item is in a {@link Tree}, until the tree next changes. */
record Place<E>(Node<E> leaf, int index) {
  /** The tracker's element is queued. */
  static <E> Place<E> of(Tracker<E> tracker) {
    Node<E> leaf = requireNonNull(tracker.holder);
    return new Place<>(leaf, leaf.indexOf(tracker));
  }

  E element() {
    return leaf.element(index);
  }

  long arrival() {
    return leaf.arrival(index);
  }

  /** Returns the index of that node's item that is this one, or leads to it, or else -1. */
  int indexIn(Node<E> node) {
    if (node.equals(leaf)) {
      return index;
    }
    for (Node<E> below = leaf; below.holder != null; below = below.holder) {
      if (node.equals(below.holder)) {
        return node.indexOf(below);
      }
    }
    return -1;
  }

  @Nullable Place<E> previous() {
    Node<E> node = index > 0 ? leaf : leaf.neighbour(-1);
    return node == null ? null : new Place<>(node, (index > 0 ? index : node.size()) - 1);
  }

  @Nullable Place<E> next() {
    if (index + 1 < leaf.size()) {
      return new Place<>(leaf, index + 1);
    }
    Node<E> node = leaf.next();
    return node == null ? null : new Place<>(node, 0);
  }
}
