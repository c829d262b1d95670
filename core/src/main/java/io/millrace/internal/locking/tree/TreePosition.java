package io.millrace.internal.locking.tree;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** Where an item is in a {@link Tree}, until the tree next changes. */
record TreePosition<E>(TreeNode<E> leaf, int index) {
  /** The tracker's element is queued. */
  static <E> TreePosition<E> of(Tracker<E> tracker) {
    TreeNode<E> leaf = requireNonNull(tracker.holder);
    return new TreePosition<>(leaf, leaf.indexOf(tracker));
  }

  E element() {
    return leaf.element(index);
  }

  long arrival() {
    return leaf.arrival(index);
  }

  /** Returns the index of that node's item that is this one, or leads to it, or else -1. */
  int indexIn(TreeNode<E> node) {
    if (node.equals(leaf)) {
      return index;
    }
    for (TreeNode<E> below = leaf; below.holder != null; below = below.holder) {
      if (node.equals(below.holder)) {
        return node.indexOf(below);
      }
    }
    return -1;
  }

  @Nullable TreePosition<E> previous() {
    TreeNode<E> node = index > 0 ? leaf : leaf.neighbour(-1);
    return node == null ? null : new TreePosition<>(node, (index > 0 ? index : node.size()) - 1);
  }

  @Nullable TreePosition<E> next() {
    if (index + 1 < leaf.size()) {
      return new TreePosition<>(leaf, index + 1);
    }
    TreeNode<E> node = leaf.next();
    return node == null ? null : new TreePosition<>(node, 0);
  }
}
