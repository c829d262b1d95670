package io.millrace.internal.ring.array;

import io.millrace.internal.ring.Cursor;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * One end of an {@link ArrayRing}: a cursor, with the way to the slots on the same cache line. They
 * are a power-of-two array addressed by sequence, so one lap after another uses the same ones.
 */
abstract class ArrayCursor<E> extends Cursor {
  /** Bounds the work that a lost race wastes, and the slots that a stalled thread can hold. */
  static final int LONGEST_CLAIM = 256;

  /** Unused slots at both ends keep writes off the array's header and off the next object. */
  static final int MARGIN = 16;

  static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);

  final @Nullable Object[] slots;
  final int mask;
  final Runnable afterLostRace;

  ArrayCursor(long position, boolean shared, @Nullable Object[] slots, Runnable afterLostRace) {
    super(position, shared);
    this.slots = slots;
    this.mask = slots.length - 2 * MARGIN - 1;
    this.afterLostRace = afterLostRace;
  }

  static @Nullable Object[] newSlots(int capacity) {
    int length = capacity == 1 ? 1 : Integer.highestOneBit(capacity - 1) << 1;
    return new Object[MARGIN + length + MARGIN];
  }

  /** Pairs with {@link #setSlotRelease} on the same slot. */
  @SuppressWarnings("unchecked") // Only elements are stored.
  final @Nullable E getSlotAcquire(long sequence) {
    return (E) SLOT.getAcquire(slots, index(sequence));
  }

  /** Pairs with {@link #getSlotAcquire}: who sees this value sees all that we did before. */
  final void setSlotRelease(long sequence, @Nullable E value) {
    SLOT.setRelease(slots, index(sequence), value);
  }

  /** A volatile read, so it can be the last look of a thread that is about to park. */
  final boolean isSlotNull(long sequence) {
    return SLOT.getVolatile(slots, index(sequence)) == null;
  }

  final int index(long sequence) {
    return MARGIN + ((int) sequence & mask);
  }
}
