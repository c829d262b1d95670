package io.millrace.internal.locking.store;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The elements of a bulk insert, copied and weighed before the lock is taken. */
public final class WeighedBatch<E> {
  private final E[] elements;

  /** Null if nothing has any weight. */
  private final int @Nullable [] weights;

  /** Null unless the store has keys. */
  private final @Nullable List<HashedKey> keys;

  public WeighedBatch(E[] elements, int @Nullable [] weights, @Nullable List<HashedKey> keys) {
    this.keys = keys;
    this.elements = elements;
    this.weights = weights;
  }

  @SuppressWarnings("unchecked") // The array stays inside generic code, where E is Object.
  public static <E> WeighedBatch<E> of(E element, int weight) {
    return new WeighedBatch<>((E[]) new Object[] {element}, new int[] {weight}, null);
  }

  public int size() {
    return elements.length;
  }

  public E get(int index) {
    return elements[index];
  }

  public HashedKey keyAt(int index) {
    return requireNonNull(keys).get(index);
  }

  public int weightAt(int index) {
    return weights == null ? 0 : weights[index];
  }
}
