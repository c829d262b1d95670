package io.millrace.internal.locking.store;

import org.jspecify.annotations.Nullable;

/** The elements of a bulk insert, copied and weighed before the lock is taken. */
public final class WeighedBatch<E> {
  private final E[] elements;

  /** Null if nothing has any weight. */
  private final int @Nullable [] weights;

  public WeighedBatch(E[] elements, int @Nullable [] weights) {
    this.elements = elements;
    this.weights = weights;
  }

  @SuppressWarnings("unchecked") // The array stays inside generic code, where E is Object.
  public static <E> WeighedBatch<E> of(E element, int weight) {
    return new WeighedBatch<>((E[]) new Object[] {element}, new int[] {weight});
  }

  public int size() {
    return elements.length;
  }

  public E get(int index) {
    return elements[index];
  }

  public int weightAt(int index) {
    return weights == null ? 0 : weights[index];
  }
}
