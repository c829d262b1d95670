package io.millrace.internal.ring.array;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The consumers' end of an {@link ArrayRing}, whose essay covers it. A removal needs nothing but
 * this object and the array.
 *
 * @param <E> the type of the elements
 */
public abstract class ArrayHead<E> extends ArrayCursor<E> {

  private ArrayHead(ArrayTail<E> tail, boolean shared) {
    super(tail.position(), shared, tail.slots, tail.afterLostRace);
  }

  static <E> ArrayHead<E> behind(ArrayTail<E> tail, boolean shared) {
    return new PaddedHead<>(tail, shared);
  }

  /** {@link Algorithm#tryPoll} for a single consumer. */
  @SuppressWarnings("unchecked") // Only elements are stored.
  public final @Nullable E pollAlone() {
    long sequence = word();
    @Nullable Object[] array = slots;
    int index = index(sequence);
    E element = (E) SLOT.getAcquire(array, index); // Pairs with the producer's store.
    if (element != null) {
      SLOT.setRelease(
          array, index, null); // Pairs with findsRoomAlone, and a read by peek or a copy.
      setRelease(sequence + 1); // Pairs with any read of the head: the slot is clear.
    }
    return element;
  }

  /** {@link Algorithm#tryPoll} for one of many consumers. */
  @SuppressWarnings("unchecked") // Only elements are stored.
  public final @Nullable E pollShared() {
    for (; ; afterLostRace.run()) {
      long sequence = word();
      if (!mayPass(sequence)) {
        return null;
      }
      @Nullable Object[] array = slots;
      int index = index(sequence);
      E element = (E) SLOT.getAcquire(array, index); // Pairs with the producer's store.
      if (element != null && compareAndSet(sequence, sequence + 1)) {
        SLOT.setRelease(array, index, null); // Pairs with isVacant, a lap later.
        return element;
      }
      if (word() == sequence) {
        return null; // No rival: the producer has yet to fill the slot.
      }
    }
  }

  final int pollRange(List<? super E> destination, int max) {
    long first = word();
    int backlog = run(first, Math.min(max, LONGEST_CLAIM));
    int count = 0;
    while (count < backlog && getSlotAcquire(first + count) != null) { // Pairs as in pollShared.
      count++;
    }
    if (count == 0 || (isShared() && !compareAndSet(first, first + count))) {
      return 0;
    }
    for (int i = 0; i < count; i++) {
      destination.add(getSlotAcquire(first + i)); // Paired above.
      setSlotRelease(first + i, null); // Pairs as in pollShared.
      if (!isShared()) { // After each clear, since findsRoomAlone takes that for the head.
        setRelease(first + i + 1); // Pairs as in pollAlone.
      }
    }
    return count;
  }

  /** See {@link Padding}. */
  @SuppressWarnings("unused")
  private static final class PaddedHead<E> extends ArrayHead<E> {
    private long q0, q1, q2, q3, q4, q5, q6, q7;

    PaddedHead(ArrayTail<E> tail, boolean shared) {
      super(tail, shared);
    }
  }
}
