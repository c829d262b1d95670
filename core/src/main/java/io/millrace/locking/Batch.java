package io.millrace.locking;

import org.jspecify.annotations.Nullable;

/** The elements of a bulk insert, copied and weighed before the lock is taken. */
final class Batch<E> {
  private final E[] elements;

  /** Null if nothing has any weight. */
  private final int @Nullable [] weights;

  Batch(E[] elements, int @Nullable [] weights) {
    this.elements = elements;
    this.weights = weights;
  }

  @SuppressWarnings("unchecked") // The array stays inside generic code, where E is Object.
  static <E> Batch<E> of(E element, int weight) {
    return new Batch<>((E[]) new Object[] {element}, new int[] {weight});
  }

  int size() {
    return elements.length;
  }

  E get(int index) {
    return elements[index];
  }

  int weightAt(int index) {
    return weights == null ? 0 : weights[index];
  }
}
