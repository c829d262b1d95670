package io.millrace.internal.locking.store;

import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/** The data structure under a queue with a lock: single-threaded and unbounded. */
public abstract class Store<E> {
  /*
   * Rules for every store
   *  1. A call that throws has changed nothing, unless to mend the order. So it allocates, and runs
   *     the user's code, before it moves an element.
   *  2. Whenever the user's code runs, the store is whole, because that code may call back in.
   *  3. It keeps room for the elements that it has lent, so a refused one can always come back.
   */

  /** Room for so many elements stays, so that a size that swings within it allocates nothing. */
  public static final int KEPT_ROOM = 8192;

  private int size;

  /** Elements that a destination has been given, and has yet to accept or refuse. */
  private int lent;

  private long weight;
  private long added;
  private long changes;

  /** {@code remove} takes an index into {@code elements}, and ignores an element that has left. */
  public record RemovableCopy<E>(List<E> elements, IntConsumer remove) {
    /** Reverses the list in place. */
    public RemovableCopy<E> reversed() {
      Collections.reverse(elements);
      return new RemovableCopy<>(elements, index -> remove.accept(elements.size() - 1 - index));
    }
  }

  /** Adds at that end, unless the store has an order of its own. */
  public abstract void add(QueueEnd end, E element, int weight);

  /** Adds that part of the batch, as if at the last end. */
  public abstract void addAll(WeighedBatch<E> batch, int from, int to);

  /** Adds to a store that is not empty, and returns the element that left to keep its size. */
  public abstract E addEvicting(QueueEnd end, E element, int weight);

  /** The store is not empty. */
  public abstract E peek(QueueEnd end);

  /** The store is not empty. */
  public abstract E remove(QueueEnd end);

  /**
   * Removes the first element and adds it to the destination. If that throws, it takes its place
   * again.
   */
  public abstract void moveFirstTo(Collection<? super E> destination);

  /** Returns the weight of the element that has so many before it. */
  public abstract int weightAt(int index);

  public abstract boolean contains(Object target);

  /** Removes the equal element that would be served nearest that end, if there is one. */
  public abstract boolean removeEqual(QueueEnd end, Object target);

  /** Tests the elements in serving order, if they have one. */
  public abstract boolean removeIf(Predicate<? super E> filter);

  public abstract void clear();

  /** Copies the elements, in serving order, to the start of an array that is long enough. */
  public abstract void copyTo(Object[] array);

  /** Copies the elements in serving order. */
  public abstract RemovableCopy<E> snapshot();

  /** Makes sure that the size can rise by {@code more} with no allocation. */
  public abstract void reserve(int more);

  /** Returns whether the store holds memory that {@link #shrink} would give back. */
  public boolean isOversized() {
    return false;
  }

  public void shrink() {}

  /** Returns whether a call that adds, peeks or removes at an end may run the user's code. */
  public boolean compares() {
    return false;
  }

  /** Throws if the caller is user code that may read the store but not change it. */
  public void checkMayChange() {}

  public final int size() {
    return size;
  }

  /** Returns the sum of the elements' weights. */
  public final long weight() {
    return weight;
  }

  /** Returns how many elements were ever added. */
  public final long added() {
    return added;
  }

  @SuppressWarnings("unchecked") // The array stays inside generic code, where E is Object.
  public final E[] toArray() {
    Object[] copy = new Object[size];
    copyTo(copy);
    return (E[]) copy;
  }

  // For the stores themselves

  /** Records any change to the elements or their order, even one that keeps the size. */
  protected final void changed(int sizeChange, long weightChange) {
    size += sizeChange;
    weight += weightChange;
    changes++;
  }

  protected final long changes() {
    return changes;
  }

  protected final void countAdded(int count) {
    added += count;
  }

  /**
   * Gives the destination an element that was just removed, and meanwhile keeps room for its
   * return.
   */
  protected final void lend(E element, Collection<? super E> destination) {
    lent++;
    try {
      destination.add(element);
    } finally {
      lent--;
    }
  }

  public final int lent() {
    return lent;
  }

  /** Returns the indexes, from 0 to {@code size() - 1}, of the elements that pass the filter. */
  protected final BitSet select(IntFunction<E> elementAt, Predicate<? super E> filter) {
    long before = changes;
    BitSet selected = new BitSet();
    for (int i = 0; i < size; i++) {
      if (filter.test(elementAt.apply(i))) {
        selected.set(i);
      }
      checkUnchanged(before, "The filter");
    }
    return selected;
  }

  protected final void checkUnchanged(long expectedChanges, String userCode) {
    if (changes != expectedChanges) {
      throw new ConcurrentModificationException(userCode + " changed the queue");
    }
  }
}
