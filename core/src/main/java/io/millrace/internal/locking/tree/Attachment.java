package io.millrace.internal.locking.tree;

import org.jspecify.annotations.Nullable;

/**
 * What an item of a {@link TreeNode} may point to: a child node, or its element's {@link Tracker}.
 */
abstract class Attachment<E> {
  /** The node that has the item, if any does. That node sets it whenever the item moves in. */
  @Nullable TreeNode<E> holder;

  /** Call this once the item has left. */
  static void release(@Nullable Attachment<?> attachment) {
    if (attachment != null) {
      attachment.holder = null;
    }
  }
}
