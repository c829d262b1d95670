package io.millrace.internal.locking.tree;

import java.util.Comparator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A leaf or a branch of a {@link Tree}: a short list of items. An item is an element, its arrival
 * number, and an {@link Attachment}, which in a leaf is null unless somebody tracks that element.
 */
final class TreeNode<E> extends Attachment<E> {
  /** As many as a {@code long} can put in order. */
  static final int WIDTH = 16;

  private static final int DIGIT_BITS = 4;
  private static final int TOP_DIGIT = Long.SIZE - DIGIT_BITS;

  // An item keeps its slot in these arrays. A free slot holds no reference.
  private final @Nullable Object[] elements = new Object[WIDTH];
  private final long[] arrivals = new long[WIDTH];
  private final @Nullable Attachment<?>[] attachments = new Attachment<?>[WIDTH];

  /**
   * Hexadecimal digit i, from the right, is the slot of item i, and the digits beyond the last item
   * are the free slots. So making a gap shifts one number and no reference, which would cost a
   * collector's barrier. The idea is from Masstree (Mao, Kohler and Morris, 2012).
   */
  private long slots = 0xFEDC_BA98_7654_3210L;

  private int size;
  private boolean leaf = true;

  int size() {
    return size;
  }

  boolean isLeaf() {
    return leaf;
  }

  boolean isFull() {
    return size == WIDTH;
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // Null only where the tree never looks.
  E element(int index) {
    return (E) elements[slot(index)];
  }

  long arrival(int index) {
    return arrivals[slot(index)];
  }

  @SuppressWarnings("unchecked") // Only this tree's attachments are stored.
  @Nullable Attachment<E> attachment(int index) {
    return (Attachment<E>) attachments[slot(index)];
  }

  @SuppressWarnings("NullAway") // Each item of a branch has one.
  TreeNode<E> child(int index) {
    return (TreeNode<E>) attachment(index);
  }

  /** This node is the attachment's holder. */
  @SuppressWarnings("ReferenceEquality") // Identity is the question.
  int indexOf(Attachment<E> attachment) {
    int index = 0;
    while (attachments[slot(index)] != attachment) {
      index++;
    }
    return index;
  }

  /** Returns the index of the first element that passes the test, or -1. This is a leaf. */
  @SuppressWarnings({"unchecked", "NullAway"}) // Each item of a leaf has an element.
  int indexWhere(Predicate<? super E> test) {
    long rest = slots;
    for (int index = 0; index < size; index++, rest >>>= DIGIT_BITS) {
      if (test.test((E) elements[(int) rest & (WIDTH - 1)])) {
        return index;
      }
    }
    return -1;
  }

  /** Returns the index of the item with that arrival number, or -1. */
  int indexOfArrival(long arrival) {
    for (int index = 0; index < size; index++) {
      if (arrival(index) == arrival) {
        return index;
      }
    }
    return -1;
  }

  /**
   * Walks back from {@code end}, but not beyond {@code start}, past each item that the element
   * precedes, and returns the index that it reached. Ties go to the earlier arrival.
   */
  @SuppressWarnings({"unchecked", "NullAway"}) // The items from `start` on have elements.
  int search(int start, int end, E element, long arrival, Comparator<? super E> order) {
    int index = end;
    // Reading the digits off in turn is measurably faster than slot(index - 1).
    for (long rest = slots << ((WIDTH - end) * DIGIT_BITS); index != start; rest <<= DIGIT_BITS) {
      int slot = (int) (rest >>> TOP_DIGIT);
      int sign = order.compare(element, (E) elements[slot]);
      if (sign >= 0 && (sign > 0 || arrival > arrivals[slot])) {
        break;
      }
      index--;
    }
    return index;
  }

  /** Returns the node to the right of this one on its level, or null. */
  @Nullable TreeNode<E> next() {
    return neighbour(1);
  }

  /** The step is 1 for the right, or -1 for the left. */
  @Nullable TreeNode<E> neighbour(int step) {
    if (holder == null) {
      return null;
    }
    int index = holder.indexOf(this) + step;
    if (index >= 0 && index < holder.size) {
      return holder.child(index);
    }
    TreeNode<E> uncle = holder.neighbour(step);
    return uncle == null ? null : uncle.child(step > 0 ? 0 : uncle.size - 1);
  }

  // Changing

  void set(int index, @Nullable E element, long arrival) {
    elements[slot(index)] = element;
    arrivals[slot(index)] = arrival;
  }

  void attach(int index, @Nullable Attachment<E> attachment) {
    if (attachment != null) {
      attachment.holder = this;
    }
    attachments[slot(index)] = attachment;
  }

  /** The node is not full. */
  void insert(int index, @Nullable E element, long arrival, @Nullable Attachment<E> attachment) {
    long free = slots >>> TOP_DIGIT;
    long before = digitsBefore(index);
    slots = ((slots & ~before) << DIGIT_BITS) | (free << (index * DIGIT_BITS)) | (slots & before);
    size++;
    set(index, element, arrival);
    if (attachment != null) {
      attach(index, attachment);
    }
  }

  void remove(int index) {
    int freed = slot(index);
    long before = digitsBefore(index);
    slots = ((long) freed << TOP_DIGIT) | ((slots >>> DIGIT_BITS) & ~before) | (slots & before);
    size--;
    free(freed);
  }

  /** Makes an empty node a branch, whose only child has no label. */
  void becomeParentOf(TreeNode<E> child) {
    leaf = false;
    insert(0, null, 0, child);
  }

  /**
   * Moves all but the first {@code kept} items of this full node to an empty one. They keep their
   * slots, as copying a whole array costs the collector less than storing half of it.
   */
  void split(int kept, TreeNode<E> right) {
    System.arraycopy(elements, 0, right.elements, 0, WIDTH);
    System.arraycopy(arrivals, 0, right.arrivals, 0, WIDTH);
    right.slots = Long.rotateRight(slots, kept * DIGIT_BITS);
    right.size = WIDTH - kept;
    right.leaf = leaf;
    for (int index = 0; index < kept; index++) {
      right.elements[slot(index)] = null;
    }
    for (int index = kept; index < WIDTH; index++) {
      Attachment<E> attachment = attachment(index);
      if (attachment != null) {
        right.attach(index - kept, attachment);
      }
      free(slot(index));
    }
    size = kept;
  }

  /** Moves every item of the other node to the end of this one, which has room for them. */
  void absorb(TreeNode<E> right) {
    for (; right.size > 0; right.remove(0)) {
      insert(size, right.element(0), right.arrival(0), right.attachment(0));
    }
  }

  private void free(int slot) {
    elements[slot] = null;
    attachments[slot] = null;
  }

  private int slot(int index) {
    return (int) (slots >>> (index * DIGIT_BITS)) & (WIDTH - 1);
  }

  private static long digitsBefore(int index) {
    return (1L << (index * DIGIT_BITS)) - 1;
  }
}
