package io.millrace.internal.locking.tree;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.locking.store.Store;
import org.jspecify.annotations.Nullable;

/** Empty nodes that wait for use, in a stack that is chained through their holders. */
final class SpareNodes<E> {
  /** Enough half-full leaves, and the branches above them, for {@link Store#KEPT_ROOM} elements. */
  private static final int KEPT = Store.KEPT_ROOM / (TreeNode.WIDTH / 2 - 1);

  private @Nullable TreeNode<E> top;
  private int count;

  /** Makes sure that so many can be taken. */
  void reserve(long wanted) {
    while (count < wanted) {
      push(new TreeNode<>());
    }
  }

  /** One has been reserved. */
  TreeNode<E> take() {
    TreeNode<E> node = requireNonNull(top);
    top = node.holder;
    count--;
    Attachment.release(node);
    return node;
  }

  /** Leaves the node to the garbage collector if there are enough. */
  void giveBack(TreeNode<E> empty) {
    if (count < KEPT) {
      push(empty);
    }
  }

  private void push(TreeNode<E> node) {
    node.holder = top;
    top = node;
    count++;
  }
}
