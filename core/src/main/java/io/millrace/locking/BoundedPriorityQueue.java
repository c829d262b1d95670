package io.millrace.locking;

import static java.util.Objects.requireNonNull;

import io.millrace.BoundedQueue;
import io.millrace.internal.locking.Bounds;
import io.millrace.internal.locking.store.QueueEnd;
import io.millrace.internal.locking.tree.PriorityStore;
import io.millrace.internal.locking.tree.Tracker;
import io.millrace.internal.util.Checks;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A bounded, double-ended priority queue. It serves the least element first, and equal elements in
 * the order they arrived. When it is full, producers wait or are refused, unless they call {@link
 * #addEvicting}.
 *
 * <pre>{@code
 * BoundedPriorityQueue<String> words =
 *     BoundedPriorityQueue.orderedBy(100, Comparator.comparingInt(String::length));
 * words.addAll(List.of("three", "one"));
 * String shortest = words.take(); // "one"
 * }</pre>
 *
 * <p>The capacity is anything from 1 to {@code Integer.MAX_VALUE}; storage starts small and follows
 * the size. One lock guards the queue, so any thread may call any method, and each call is atomic
 * unless it waits part-way. The comparator, {@code equals}, filters and destinations run under that
 * lock; the {@linkplain io.millrace.locking package's page} says what they may do there. A
 * comparator that throws leaves the queue exactly as it was, except that {@code putAll} and the
 * draining methods keep the steps that they had finished.
 *
 * <p>The queue is kept sorted. An insert takes logarithmic time and does the comparing, so an
 * element's priority must not change while it is queued, except as {@link Handle#update} allows.
 * Iterators, {@code removeIf}, {@code toArray} and {@code toString} follow serving order.
 *
 * <p>Removals need no comparison, and work even on elements that can no longer be compared. But an
 * element that a destination refuses is inserted again. If the comparator throws then, or memory
 * runs out, the element stays in the queue. The next call that needs the order tries again to find
 * its place, and throws if that fails too. Meanwhile {@code remove(Object)}, {@code removeIf},
 * {@code clear} and {@link Handle#remove} work.
 *
 * @param <E> the type of the elements
 */
@SuppressWarnings("exports") // JSpecify is optional for users.
public final class BoundedPriorityQueue<E> extends LockingQueue<E> implements BoundedQueue<E> {
  private final PriorityStore<E> store;
  private final Comparator<? super E> order;

  private BoundedPriorityQueue(PriorityStore<E> store, int capacity, Comparator<? super E> order) {
    super(store, new Bounds(capacity), null, null);
    this.store = store;
    this.order = order;
  }

  /** Returns a queue that serves its elements in their natural order. */
  public static <E extends Comparable<? super E>> BoundedPriorityQueue<E> naturalOrder(
      int capacity) {
    return orderedBy(capacity, Comparator.<E>naturalOrder());
  }

  /** Returns a queue that serves first whatever is least by {@code order}. */
  public static <E> BoundedPriorityQueue<E> orderedBy(int capacity, Comparator<? super E> order) {
    return new BoundedPriorityQueue<>(
        new PriorityStore<>(requireNonNull(order, "order")), capacity, order);
  }

  /**
   * Returns the order in which this queue serves. It is never null: where the JDK's priority queues
   * return null, for the natural order, this returns {@link Comparator#naturalOrder()}.
   */
  public Comparator<? super E> comparator() {
    return order;
  }

  /** Returns the element that would be served last, or null if there is none, in constant time. */
  public @Nullable E peekLast() {
    return removals.peek(QueueEnd.LAST);
  }

  /** Removes and returns the element that would be served last, or null if there is none. */
  public @Nullable E pollLast() {
    return removals.poll(QueueEnd.LAST);
  }

  /**
   * Inserts {@code element}; a full queue then drops what would be served last. A queue of capacity
   * k that is fed this way keeps the k least elements.
   *
   * @return the dropped element, which may be {@code element} itself, or null if there was room
   * @throws io.millrace.QueueClosedException if the queue is closed
   */
  public @Nullable E addEvicting(E element) {
    return insertions.addEvicting(QueueEnd.LAST, element);
  }

  /**
   * As {@code offer}, but returns a handle by which the element can be changed or withdrawn.
   *
   * @return the handle, or null if the queue is full or closed
   */
  public @Nullable Handle<E> offerTracked(E element) {
    Checks.element(element);
    TrackedHandle<E> handle = new TrackedHandle<>(this, element);
    monitor.lock();
    try {
      if (!insertions.acceptsOffer()) {
        return null;
      }
      store.addTracked(handle);
      return handle;
    } finally {
      monitor.unlock();
    }
  }

  /**
   * Lets you change or remove one queued element without searching for it. Any thread may use it,
   * also after the queue is closed.
   *
   * <pre>{@code
   * BoundedPriorityQueue<Integer> costs = BoundedPriorityQueue.orderedBy(100, Integer::compare);
   * BoundedPriorityQueue.Handle<Integer> cost = costs.offerTracked(9); // Null if it is full.
   * cost.update(3);
   * }</pre>
   *
   * @param <E> the type of the element
   */
  public sealed interface Handle<E> {
    /** Returns the element as it was offered or last updated, even if it has left. */
    E element();

    /** Returns whether the element is still in the queue. */
    boolean isQueued();

    /**
     * Replaces the element, in logarithmic time. It is served after any queued elements that
     * compare as equal to it. An iterator that returned the old element will not remove the new
     * one.
     *
     * <p>It is safest to pass a new element, and to leave the old one unchanged. You may also
     * change the queued element's priority and then call this. But elements that are inserted
     * between those two steps may be put in the wrong place. This call moves them to the right one,
     * so repeat it if it throws. If you remove the element instead, they stay out of order.
     *
     * <p>To find such elements, every update compares the element's two neighbours with each other.
     * So it fails if they can no longer be compared.
     *
     * @return false, with nothing changed, if the element has left
     */
    boolean update(E element);

    /**
     * Removes the element and frees its capacity, in logarithmic time.
     *
     * @return false if it had already left
     */
    boolean remove();
  }

  /** It is its own tracker, which saves an object and a cache miss. */
  private static final class TrackedHandle<E> extends Tracker<E> implements Handle<E> {
    private final BoundedPriorityQueue<E> queue;

    TrackedHandle(BoundedPriorityQueue<E> queue, E element) {
      super(element);
      this.queue = queue;
    }

    @Override
    public E element() {
      return queue.monitor.locked(this::trackedElement);
    }

    @Override
    public boolean isQueued() {
      return queue.monitor.locked(this::isInTree);
    }

    @Override
    public boolean update(E element) {
      Checks.element(element);
      queue.monitor.lock();
      try {
        return queue.store.update(this, element);
      } finally {
        queue.monitor.unlock();
      }
    }

    @Override
    public boolean remove() {
      return queue.monitor.locked(() -> queue.store.remove(this));
    }
  }
}
