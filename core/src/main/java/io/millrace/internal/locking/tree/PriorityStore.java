package io.millrace.internal.locking.tree;

import io.millrace.internal.locking.store.QueueEnd;
import io.millrace.internal.locking.store.Store;
import io.millrace.internal.locking.store.WeighedBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A store on a sorted {@link Tree}. Its elements have no weight, and ignore the end they enter by.
 */
public final class PriorityStore<E> extends Store<E> {
  private final Tree<E> tree = new Tree<>();
  private final Sorter<E> sorter;

  /** No two elements get the same number, so it tells occurrences apart. */
  private long arrivals;

  public PriorityStore(Comparator<? super E> order) {
    sorter = new Sorter<>(tree, order);
  }

  @Override
  public boolean compares() {
    return true;
  }

  /** The comparator runs half-way through a search, which a change would derail. */
  @Override
  public void checkMayChange() {
    if (sorter.isComparing()) {
      throw new ConcurrentModificationException("A comparator cannot change the queue");
    }
  }

  /** Takes several nodes for each element, so it suits only small numbers. */
  @Override
  public void reserve(int more) {
    tree.reserve((long) more + lent());
  }

  // Adding

  @Override
  public void add(QueueEnd ignored, E element, int noWeight) {
    insert(element, null);
    countAdded(1);
  }

  public void addTracked(Tracker<E> tracker) {
    insert(tracker.trackedElement(), tracker);
    countAdded(1);
  }

  @Override
  public void addAll(WeighedBatch<E> batch, int from, int to) {
    checkMayChange();
    // Tracking finds the elements again if one fails, with no comparison and no long search.
    List<Tracker<E>> inserted = new ArrayList<>(to - from);
    try {
      for (int i = from; i < to; i++) {
        Tracker<E> tracker = new Tracker<>(batch.get(i));
        insert(tracker.trackedElement(), tracker);
        inserted.add(tracker);
      }
    } catch (Throwable failure) {
      for (int i = 0; i < inserted.size(); i++) { // An iterator would need memory.
        remove(inserted.get(i));
      }
      throw failure;
    }
    for (int i = 0; i < inserted.size(); i++) {
      inserted.get(i).stop();
    }
    countAdded(to - from);
  }

  /** Drops whichever would be served last. On a tie that is the newcomer. */
  @Override
  public E addEvicting(QueueEnd ignored, E element, int noWeight) {
    checkMayChange();
    E dropped = element;
    if (sorter.compare(element, peek(QueueEnd.LAST)) < 0) {
      insert(element, null);
      dropped = remove(QueueEnd.LAST);
    }
    countAdded(1);
    return dropped;
  }

  /** Returns false if the element had already left. */
  public boolean update(Tracker<E> tracker, E element) {
    if (!tracker.isInTree()) {
      return false;
    }
    prepareToInsert(element, size() - 1);
    TreePosition<E> old = TreePosition.of(tracker);
    // The old element's priority may have changed, even if the new one is another object.
    for (long moves = 0; sorter.isDisorderedBeside(old); moves++) {
      sorter.compare(element, element); // If it cannot be compared, fail before anything moves.
      moveNeighbour(old, moves);
      old = TreePosition.of(tracker);
    }
    sorter.replace(old, element, arrivals++);
    tracker.setElement(element);
    changed(0, 0);
    return true;
  }

  /**
   * Either neighbour may be the one that is far from its place, so they move by turns. In the end
   * only one side gives way, so that no comparator can keep this going.
   */
  private void moveNeighbour(TreePosition<E> place, long earlierMoves) {
    sorter.moveNeighbour(place, earlierMoves < size() && earlierMoves % 2 == 1);
    changed(0, 0);
    keepRoomForLent();
  }

  private void insert(E element, @Nullable Tracker<E> tracker) {
    prepareToInsert(element, size());
    sorter.insert(element, arrivals++, tracker);
    changed(1, 0);
  }

  private void prepareToInsert(E element, int others) {
    checkMayChange();
    settleStrays();
    keepRoomForLent();
    if (others == 0) { // It would not be compared, yet might break every later insert.
      sorter.compare(element, element);
    }
  }

  /**
   * A lent element can return to the room that it left, or to the nodes that its leaving emptied,
   * unless its destination inserts or lends in turn.
   */
  private void keepRoomForLent() {
    if (lent() > 0) {
      reserve(1);
    }
  }

  // Removing

  @Override
  public E remove(QueueEnd end) {
    TreeNode<E> leaf = leafAt(end);
    return removeAt(leaf, indexAt(end, leaf));
  }

  /** Returns false if the element had already left. */
  public boolean remove(Tracker<E> tracker) {
    TreeNode<E> leaf = tracker.holder;
    if (leaf != null) {
      removeAt(leaf, leaf.indexOf(tracker));
    }
    return leaf != null;
  }

  @Override
  public void moveFirstTo(Collection<? super E> destination) {
    keepRoomForLent();
    TreeNode<E> leaf = leafAt(QueueEnd.FIRST);
    long arrival = leaf.arrival(0);
    Attachment<E> tracker = leaf.attachment(0);
    E element = removeAt(leaf, 0);
    try {
      lend(element, destination);
    } catch (Throwable refusal) {
      sorter.putBack(element, arrival, tracker);
      changed(1, 0);
      throw refusal;
    }
  }

  /** Nothing asks a priority queue for the equal element nearest the last end. */
  @Override
  public boolean removeEqual(QueueEnd first, Object target) {
    tryToSettleStrays();
    TreePosition<E> found = findEqual(target);
    if (found != null) {
      removeAt(found.leaf(), found.index());
    }
    return found != null;
  }

  /** Works even if the comparator throws. */
  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    checkMayChange();
    tryToSettleStrays();
    @SuppressWarnings("unchecked") // The array stays in this method, where E is Object.
    E[] elements = (E[]) new Object[size()];
    tree.copyElementsTo(elements);
    BitSet victims = select(index -> elements[index], filter);
    if (victims.isEmpty()) {
      return false;
    }
    tree.removeAll(victims);
    changed(-victims.cardinality(), 0);
    return true;
  }

  @Override
  public void clear() {
    checkMayChange();
    while (size() > 0) {
      removeAt(tree.lastLeaf(), tree.lastLeaf().size() - 1);
    }
  }

  E removeAt(TreeNode<E> leaf, int index) {
    checkMayChange();
    E element = leaf.element(index);
    Attachment.release(leaf.attachment(index));
    tree.remove(leaf, index);
    changed(-1, 0);
    return element;
  }

  // Reading

  @Override
  public E peek(QueueEnd end) {
    TreeNode<E> leaf = leafAt(end);
    return leaf.element(indexAt(end, leaf));
  }

  @Override
  public int weightAt(int index) {
    return 0;
  }

  @Override
  public boolean contains(Object target) {
    tryToSettleStrays();
    return findEqual(target) != null;
  }

  @Override
  public void copyTo(Object[] array) {
    settleStrays();
    tree.copyElementsTo(array);
  }

  @Override
  public RemovableCopy<E> snapshot() {
    E[] elements = toArray();
    return new RemovableCopy<>(Arrays.asList(elements), new TreeRemover<>(this, tree));
  }

  private @Nullable TreePosition<E> findEqual(Object target) {
    long before = changes();
    return tree.find(
        element -> {
          boolean equal = target.equals(element);
          checkUnchanged(before, "equals");
          return equal;
        });
  }

  private void settleStrays() {
    while (sorter.hasStrays()) {
      keepRoomForLent();
      sorter.settleStray();
      changed(0, 0); // A search or a filter may be under way.
    }
  }

  /** For the calls by which a user finds and removes an element that cannot be compared. */
  private void tryToSettleStrays() {
    try {
      settleStrays();
    } catch (Throwable failure) {
      // The next call that needs the order will meet it again, and report it.
    }
  }

  private TreeNode<E> leafAt(QueueEnd end) {
    settleStrays();
    return end == QueueEnd.FIRST ? tree.firstLeaf() : tree.lastLeaf();
  }

  private static int indexAt(QueueEnd end, TreeNode<?> leaf) {
    return end == QueueEnd.FIRST ? 0 : leaf.size() - 1;
  }
}
