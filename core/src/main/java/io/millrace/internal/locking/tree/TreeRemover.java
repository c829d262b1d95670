package io.millrace.internal.locking.tree;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Removes for an iterator of a {@link PriorityStore}. Most remove little or nothing, so it searches
 * at first. Only if the removals go on does it track its elements, which takes memory but needs no
 * more searches. Neither way will do alone: searching is quadratic when many are removed, and
 * tracking would double the memory of a queue for a single removal.
 */
final class TreeRemover<E> implements IntConsumer {
  /** So many searches cost about as much as tracking every element. */
  private static final int SEARCHES = 16;

  private final PriorityStore<E> store;
  private final Tree<E> tree;
  private final long[] walkedArrivals;
  private int searches;

  /** Once it tracks: the walked arrivals in rising order, and the tracker of each. */
  private long[] risingArrivals = {};

  private @Nullable Attachment<E> @Nullable [] trackers;

  TreeRemover(PriorityStore<E> store, Tree<E> tree) {
    this.store = store;
    this.tree = tree;
    walkedArrivals = new long[store.size()];
    tree.forEach((rank, leaf, index) -> walkedArrivals[rank] = leaf.arrival(index));
  }

  @Override
  public void accept(int index) {
    store.checkMayChange();
    // An element that a destination holds would get no tracker, and might come back.
    if (trackers == null && searches >= SEARCHES && store.lent() == 0) {
      trackWalked();
    }
    long arrival = walkedArrivals[index];
    if (trackers == null) {
      searchAndRemove(arrival);
      return;
    }
    Attachment<E> tracker = trackers[Arrays.binarySearch(risingArrivals, arrival)];
    if (tracker != null && tracker.holder != null) {
      removeFrom(tracker.holder, arrival);
    }
  }

  private void searchAndRemove(long arrival) {
    searches++;
    TreeNode<E> leaf = tree.firstLeaf();
    while (leaf != null && !removeFrom(leaf, arrival)) {
      leaf = leaf.next();
    }
  }

  /** An element that a handle has updated is spared, as it has arrived anew. */
  private boolean removeFrom(TreeNode<E> leaf, long arrival) {
    int index = leaf.indexOfArrival(arrival);
    if (index >= 0) {
      store.removeAt(leaf, index);
    }
    return index >= 0;
  }

  private void trackWalked() {
    risingArrivals = walkedArrivals.clone();
    Arrays.sort(risingArrivals);
    @SuppressWarnings("unchecked") // It stays in this class.
    @Nullable Attachment<E>[] found = (Attachment<E>[]) new Attachment<?>[risingArrivals.length];
    tree.forEach(
        (rank, leaf, index) -> {
          int walked = Arrays.binarySearch(risingArrivals, leaf.arrival(index));
          if (walked >= 0) {
            if (leaf.attachment(index) == null) {
              leaf.attach(index, new Tracker<>(leaf.element(index)));
            }
            found[walked] = leaf.attachment(index);
          }
        });
    trackers = found;
  }
}
