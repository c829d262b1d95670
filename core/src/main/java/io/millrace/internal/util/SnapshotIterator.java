package io.millrace.internal.util;

import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.IntConsumer;

/** Walks a copy of a queue's elements, and hands removals back to the queue. */
public final class SnapshotIterator<E> implements Iterator<E> {
  private final List<E> elements;
  private final IntConsumer removeFromQueue;
  private int nextIndex;
  private boolean canRemove;

  /** {@code removeFromQueue} is given indexes into {@code elements}, in rising order. */
  public SnapshotIterator(List<E> elements, IntConsumer removeFromQueue) {
    this.elements = elements;
    this.removeFromQueue = removeFromQueue;
  }

  /** Streams a queue through its iterator, with no promise of a size that may be out of date. */
  public static <E> Spliterator<E> spliteratorOf(Collection<E> queue) {
    return Spliterators.spliterator(
        queue, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
  }

  @Override
  public boolean hasNext() {
    return nextIndex < elements.size();
  }

  @Override
  public E next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    canRemove = true;
    return elements.get(nextIndex++);
  }

  @Override
  public void remove() {
    if (!canRemove) {
      throw new IllegalStateException("Call next() before each remove()");
    }
    removeFromQueue.accept(nextIndex - 1);
    canRemove = false;
  }
}
