package io.millrace.locking;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.ConcurrentModificationException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A store on a sorted {@link Tree}. Its elements have no weight, and ignore the end they enter by.
 */
final class PriorityStore<E> extends Store<E> {
  private final Tree<E> tree = new Tree<>();
  private final Sorter<E> sorter;

  /** No two elements get the same number, so it tells occurrences apart. */
  private long arrivals;

  PriorityStore(Comparator<? super E> order) {
    sorter = new Sorter<>(tree, order);
  }

  /** The comparator runs half-way through a search, which a change would derail. */
  @Override
  void checkMayChange() {
    if (sorter.isComparing()) {
      throw new ConcurrentModificationException("A comparator cannot change the queue");
    }
  }

  @Override
  void reserve(int more) {
    tree.reserve((long) more + lent());
  }

  // Adding

  @Override
  void add(End ignored, E element, int noWeight) {
    insert(element, null);
    countAdded(1);
  }

  void addTracked(Tracker<E> tracker) {
    insert(tracker.element(), tracker);
    countAdded(1);
  }

  @Override
  void addAll(Batch<E> batch, int from, int to) {
    checkMayChange();
    long firstArrival = arrivals;
    int done = 0;
    try {
      for (; from + done < to; done++) {
        insert(batch.get(from + done), null);
      }
    } catch (Throwable failure) {
      if (done > 0) {
        tree.removeArrivedSince(firstArrival);
        changed(-done, 0);
      }
      throw failure;
    }
    countAdded(done);
  }

  /** Drops whichever would be served last. On a tie that is the newcomer. */
  @Override
  E addEvicting(End ignored, E element, int noWeight) {
    checkMayChange();
    E dropped = element;
    if (sorter.precedes(element, peek(End.LAST))) {
      insert(element, null);
      dropped = remove(End.LAST);
    }
    countAdded(1);
    return dropped;
  }

  /** Returns false if the element had already left. */
  boolean update(Tracker<E> tracker, E element) {
    if (!tracker.isQueued()) {
      return false;
    }
    prepareToInsert(element, size() - 1);
    sorter.replace(tracker, element, arrivals++);
    tracker.setElement(element);
    changed(0, 0);
    return true;
  }

  private void insert(E element, @Nullable Tracker<E> tracker) {
    prepareToInsert(element, size());
    sorter.insert(element, arrivals++, tracker);
    changed(1, 0);
  }

  private void prepareToInsert(E element, int others) {
    checkMayChange();
    finishSorting();
    keepRoomForLent();
    if (others == 0) { // It would not be compared, yet might break every later insert.
      sorter.precedes(element, element);
    }
  }

  /**
   * A lent element can return to the room that it left, or to the nodes that its leaving emptied,
   * unless its sink inserts or lends in turn.
   */
  private void keepRoomForLent() {
    if (lent() > 0) {
      reserve(1);
    }
  }

  // Removing

  @Override
  E remove(End end) {
    Node<E> leaf = leafAt(end);
    return removeAt(leaf, indexAt(end, leaf));
  }

  /** Returns false if the element had already left. */
  boolean remove(Tracker<E> tracker) {
    Node<E> leaf = tracker.holder;
    if (leaf != null) {
      removeAt(leaf, leaf.indexOf(tracker));
    }
    return leaf != null;
  }

  @Override
  void moveFirstTo(Collection<? super E> sink) {
    keepRoomForLent();
    Node<E> leaf = leafAt(End.FIRST);
    long arrival = leaf.arrival(0);
    Link<E> tracker = leaf.link(0);
    long arrivalsBefore = arrivals;
    E element = removeAt(leaf, 0);
    try {
      lend(element, sink);
    } catch (Throwable refusal) {
      changed(1, 0);
      sorter.putBack(element, arrival, tracker, arrivals - arrivalsBefore);
      throw refusal;
    }
  }

  /** Nothing asks a priority queue for the equal element nearest the last end. */
  @Override
  boolean removeEqual(End first, Object target) {
    finishSorting();
    Place<E> found = findEqual(target);
    if (found != null) {
      removeAt(found.leaf(), found.index());
    }
    return found != null;
  }

  /** Needs no comparison, so it can remove elements that can no longer be compared. */
  @Override
  boolean removeIf(Predicate<? super E> filter) {
    checkMayChange();
    sorter.tryToFinishSorting();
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
  void clear() {
    checkMayChange();
    tree.removeArrivedSince(0);
    changed(-size(), 0);
  }

  E removeAt(Node<E> leaf, int index) {
    checkMayChange();
    E element = leaf.element(index);
    Link.release(leaf.link(index));
    tree.remove(leaf, index);
    changed(-1, 0);
    return element;
  }

  // Reading

  @Override
  E peek(End end) {
    Node<E> leaf = leafAt(end);
    return leaf.element(indexAt(end, leaf));
  }

  @Override
  int weightAt(int index) {
    return 0;
  }

  @Override
  boolean contains(Object target) {
    return findEqual(target) != null;
  }

  @Override
  void copyTo(Object[] array) {
    finishSorting();
    tree.copyElementsTo(array);
  }

  @Override
  Snapshot<E> snapshot() {
    E[] elements = toArray();
    return new Snapshot<>(Arrays.asList(elements), new TreeRemover<>(this, tree));
  }

  private record Place<E>(Node<E> leaf, int index) {}

  private @Nullable Place<E> findEqual(Object target) {
    long before = changes();
    for (Node<E> leaf = tree.firstLeaf(); leaf != null; leaf = leaf.next()) {
      for (int i = 0; i < leaf.size(); i++) {
        boolean equal = target.equals(leaf.element(i));
        checkUnchanged(before, "equals");
        if (equal) {
          return new Place<>(leaf, i);
        }
      }
    }
    return null;
  }

  private void finishSorting() {
    if (sorter.hasSortingToDo()) {
      changed(0, 0); // A search or a filter may be under way.
      sorter.finishSorting();
    }
  }

  private Node<E> leafAt(End end) {
    finishSorting();
    return end == End.FIRST ? tree.firstLeaf() : tree.lastLeaf();
  }

  private static int indexAt(End end, Node<?> leaf) {
    return end == End.FIRST ? 0 : leaf.size() - 1;
  }
}
