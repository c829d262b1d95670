package io.millrace.internal.algorithm;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** A power-of-two array addressed by sequence number: one lap after another uses the same slots. */
final class Slots<T> {
  private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);

  /** Unused slots at both ends keep writes off the array's header and off the next object. */
  private static final int MARGIN = 16;

  private final @Nullable Object[] array;
  private final int mask;

  Slots(int capacity) {
    int length = capacity == 1 ? 1 : Integer.highestOneBit(capacity - 1) << 1;
    this.array = new Object[MARGIN + length + MARGIN];
    this.mask = length - 1;
  }

  /** Pairs with {@link #setRelease} on the same slot. */
  @SuppressWarnings("unchecked")
  @Nullable T getAcquire(long sequence) {
    return (T) SLOT.getAcquire(array, index(sequence));
  }

  /** Pairs with {@link #getAcquire}: who sees this value sees all that we did before. */
  void setRelease(long sequence, @Nullable T value) {
    SLOT.setRelease(array, index(sequence), value);
  }

  /** A volatile read, for the look of a thread that is about to park. */
  boolean isNull(long sequence) {
    return SLOT.getVolatile(array, index(sequence)) == null;
  }

  Slide slide() {
    return new Slide(sequence -> array, MARGIN, mask);
  }

  private int index(long sequence) {
    return MARGIN + ((int) sequence & mask);
  }
}
