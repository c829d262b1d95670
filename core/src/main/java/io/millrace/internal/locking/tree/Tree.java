package io.millrace.internal.locking.tree;

import static io.millrace.internal.locking.tree.TreeNode.WIDTH;
import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A list that is cheap to search, and to change anywhere. It compares nothing itself. */
@SuppressWarnings("ReferenceEquality") // Nodes are told apart by identity.
final class Tree<E> {
  /*
   * The B+-tree of Bayer and McCreight (1972) and Comer (1979)
   *
   * The leaves hold the list, from left to right. A branch has an item for each child, labelled
   * with the first element below that child, so that a search can choose one.
   *
   * Invariants
   *  1. Every leaf is `height` levels below the root. Only the root may be empty, and if it is a
   *     branch, it has two children or more.
   *  2. The branches above the first leaf give it no label. No search needs one, and so removing
   *     the first element usually touches that leaf alone.
   *  3. Every other label is an element that is still in the list, with its arrival number.
   *
   * A full node splits in two. A node that falls under half full joins a sibling if the two fit in
   * three quarters of one, so that they are not about to split again. Nothing is borrowed from a
   * fuller sibling: between them, two siblings still fill about half a node. The first and last
   * leaves, which a queue empties anyway, just leave when they are empty.
   *
   * Only an insert allocates, and it does so before it changes anything.
   */

  private static final int HALF = WIDTH / 2;
  private static final int MOST_JOINED = WIDTH * 3 / 4;

  private final SpareNodes<E> spares = new SpareNodes<>();
  private TreeNode<E> root = new TreeNode<>();
  private TreeNode<E> first = root;
  private TreeNode<E> last = root;
  private int height;

  TreeNode<E> root() {
    return root;
  }

  int height() {
    return height;
  }

  TreeNode<E> firstLeaf() {
    return first;
  }

  TreeNode<E> lastLeaf() {
    return last;
  }

  /** Is given each item, and its rank: how many come before it. It may only overwrite items. */
  interface Visitor<E> {
    void visit(int rank, TreeNode<E> leaf, int index);
  }

  void forEach(Visitor<E> visitor) {
    int rank = 0;
    for (TreeNode<E> leaf = first; leaf != null; leaf = leaf.next()) {
      for (int i = 0; i < leaf.size(); i++) {
        visitor.visit(rank++, leaf, i);
      }
    }
  }

  /** Finds the first element that passes the test, which must throw if it has changed the tree. */
  @Nullable TreePosition<E> find(Predicate<? super E> test) {
    return height == 0 ? findInLeaf(root, test) : findBelow(root, test);
  }

  /** Coming down from above is faster than asking each leaf for the next. */
  private @Nullable TreePosition<E> findBelow(TreeNode<E> branch, Predicate<? super E> test) {
    TreePosition<E> found = null;
    for (int i = 0; found == null && i < branch.size(); i++) {
      TreeNode<E> child = branch.child(i);
      found = child.isLeaf() ? findInLeaf(child, test) : findBelow(child, test);
    }
    return found;
  }

  private @Nullable TreePosition<E> findInLeaf(TreeNode<E> leaf, Predicate<? super E> test) {
    int index = leaf.indexWhere(test);
    return index < 0 ? null : new TreePosition<>(leaf, index);
  }

  void copyElementsTo(Object[] array) {
    forEach((rank, leaf, index) -> array[rank] = leaf.element(index));
  }

  // Inserting

  /** Makes sure that so many inserts need no allocation, even if each splits every level. */
  void reserve(long inserts) {
    spares.reserve(inserts * (height + 2));
  }

  /** The index is 0 only in the first leaf, so that no label changes. */
  void insert(
      TreeNode<E> leaf, int index, E element, long arrival, @Nullable Attachment<E> tracker) {
    if (leaf.isFull()) {
      spares.reserve(nodesToSplit(leaf));
      splitAndInsert(leaf, index, element, arrival, tracker);
      findEnds();
    } else {
      leaf.insert(index, element, arrival, tracker);
    }
  }

  private int nodesToSplit(TreeNode<E> full) {
    TreeNode<E> parent = full.holder;
    if (parent == null) {
      return 2; // A sibling, and a new root.
    }
    return parent.isFull() ? 1 + nodesToSplit(parent) : 1;
  }

  private void splitAndInsert(
      TreeNode<E> left, int index, E element, long arrival, @Nullable Attachment<E> attachment) {
    // Equal or rising elements all join the end, so the leaf that they leave behind can stay full.
    int kept = left == last && index == WIDTH ? WIDTH - 1 : HALF;
    TreeNode<E> right = spares.take();
    left.split(kept, right);
    if (index <= kept) {
      left.insert(index, element, arrival, attachment);
    } else {
      right.insert(index - kept, element, arrival, attachment);
    }

    TreeNode<E> parent = left.holder != null ? left.holder : growRoot();
    int place = parent.indexOf(left) + 1;
    if (parent.isFull()) {
      splitAndInsert(parent, place, right.element(0), right.arrival(0), right);
    } else {
      parent.insert(place, right.element(0), right.arrival(0), right);
    }
  }

  private TreeNode<E> growRoot() {
    TreeNode<E> above = spares.take();
    above.becomeParentOf(root);
    root = above;
    height++;
    return above;
  }

  /** Inserts an item with the old one's tracker, which may fail, and then removes the old one. */
  void move(TreePosition<E> old, TreeNode<E> leaf, int index, E element, long arrival) {
    TreeNode<E> oldLeaf = old.leaf();
    insert(leaf, index, element, arrival, oldLeaf.attachment(old.index()));
    int oldIndex = leaf == oldLeaf && index <= old.index() ? old.index() + 1 : old.index();
    if (oldIndex < oldLeaf.size()) {
      remove(oldLeaf, oldIndex);
    } else { // The insert split the leaf.
      remove(requireNonNull(oldLeaf.next()), oldIndex - oldLeaf.size());
    }
  }

  // Removing

  /** Leaves the item's tracker to the caller. */
  void remove(TreeNode<E> leaf, int index) {
    if (leaf.size() > 1 && (leaf == first || (leaf == last && index > 0))) {
      leaf.remove(index);
    } else {
      removeAndMend(leaf, index);
      findEnds();
    }
  }

  /**
   * Removes the items that have these ranks, and releases their trackers. It slides the others to
   * the front, and cuts off the rest.
   */
  void removeAll(BitSet ranks) {
    TreeNode<E> target = first;
    int filled = 0;
    int rank = 0;
    int removed = 0;
    for (TreeNode<E> leaf = first; leaf != null; leaf = leaf.next()) {
      for (int i = 0; i < leaf.size(); i++) {
        if (ranks.get(rank++)) {
          Attachment.release(leaf.attachment(i));
          removed++;
          continue;
        }
        if (filled == target.size()) {
          target = requireNonNull(target.next());
          filled = 0;
        }
        if (removed > 0) {
          set(target, filled, leaf.element(i), leaf.arrival(i), leaf.attachment(i));
        }
        filled++;
      }
    }
    for (; removed > 0; removed--) {
      remove(last, last.size() - 1);
    }
  }

  private void removeAndMend(TreeNode<E> node, int index) {
    node.remove(index);
    TreeNode<E> parent = node.holder;
    if (parent == null) {
      shrinkRoot();
    } else if (node.size() == 0) {
      removeChild(parent, parent.indexOf(node));
    } else {
      if (index == 0) {
        relabel(node);
      }
      if (node.size() < HALF) {
        joinSibling(parent, parent.indexOf(node));
      }
    }
  }

  private void joinSibling(TreeNode<E> parent, int index) {
    int right = fitsInLeftSibling(parent, index) ? index : index + 1;
    if (fitsInLeftSibling(parent, right)) {
      parent.child(right - 1).absorb(parent.child(right));
      removeChild(parent, right);
    }
  }

  private boolean fitsInLeftSibling(TreeNode<E> parent, int index) {
    return index > 0
        && index < parent.size()
        && parent.child(index - 1).size() + parent.child(index).size() <= MOST_JOINED;
  }

  private void removeChild(TreeNode<E> parent, int index) {
    TreeNode<E> empty = parent.child(index);
    removeAndMend(parent, index);
    spares.giveBack(empty);
  }

  private void shrinkRoot() {
    for (; height > 0 && root.size() == 1; height--) {
      TreeNode<E> old = root;
      root = old.child(0);
      Attachment.release(root);
      old.remove(0);
      spares.giveBack(old);
    }
  }

  // Overwriting

  private void set(
      TreeNode<E> leaf, int index, E element, long arrival, @Nullable Attachment<E> tracker) {
    leaf.set(index, element, arrival);
    leaf.attach(index, tracker);
    if (index == 0 && leaf != first) {
      relabel(leaf);
    }
  }

  /** Tells the branches above a node that its first element is another. */
  private void relabel(TreeNode<E> node) {
    TreeNode<E> parent = node.holder;
    if (parent != null) {
      int index = parent.indexOf(node);
      parent.set(index, node.element(0), node.arrival(0));
      if (index == 0) {
        relabel(parent);
      }
    }
  }

  /** Finds the first and last leaves, and restores invariant 2. */
  private void findEnds() {
    TreeNode<E> left = root;
    TreeNode<E> right = root;
    for (int level = 0; level < height; level++) {
      left.set(0, null, 0);
      left = left.child(0);
      right = right.child(right.size() - 1);
    }
    first = left;
    last = right;
  }
}
