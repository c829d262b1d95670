package io.millrace.internal.ring.array;

/**
 * The producers' end of an {@link ArrayRing}, whose essay covers it. An insert needs nothing but
 * this object and the array.
 *
 * @param <E> the type of the elements
 */
public abstract class ArrayTail<E> extends ArrayCursor<E> {
  private final boolean manyConsumers;
  private final int capacity;

  /** A single producer would overwrite a flag on its cursor, so it reads this instead. */
  private volatile boolean closed;

  private ArrayTail(long origin, Shape shape, int capacity, Runnable afterLostRace) {
    super(origin, shape.manyProducers, newSlots(capacity), afterLostRace);
    this.manyConsumers = shape.manyConsumers;
    this.capacity = capacity;
  }

  static <E> ArrayTail<E> at(long origin, Shape shape, int capacity, Runnable afterLostRace) {
    return new PaddedTail<>(origin, shape, capacity, afterLostRace);
  }

  /** {@link Algorithm#tryOffer} between a single producer and a single consumer. */
  public final boolean offerAlone(E element) {
    long sequence = word();
    if (closed || !hasRoomAlone(sequence)) {
      return false;
    }
    setSlotRelease(sequence, element); // Pairs with the consumer's read of the slot.
    setRelease(sequence + 1); // Pairs with any read of the tail: the slot is filled.
    return true;
  }

  /** The same for many consumers, one of whom may have made room and yet to clear its slot. */
  public final boolean offerAloneToMany(E element) {
    return isVacant(word()) && offerAlone(element);
  }

  /** {@link Algorithm#tryOffer} for one of many producers. */
  public final boolean offerShared(E element) {
    for (; ; afterLostRace.run()) {
      long sequence = word();
      if (!mayPass(sequence)) {
        return false;
      }
      if (isVacant(sequence) && compareAndSet(sequence, sequence + 1)) {
        setSlotRelease(sequence, element); // Pairs with the consumer's read of the slot.
        return true;
      }
      if (word() == sequence) {
        return false; // No rival: the last lap's consumer has yet to clear the slot.
      }
    }
  }

  final boolean offer(E element) {
    if (isShared()) {
      return offerShared(element);
    }
    return manyConsumers ? offerAloneToMany(element) : offerAlone(element);
  }

  final int offerRange(E[] elements, int from) {
    long first = word();
    int room = run(first, Math.min(elements.length - from, LONGEST_CLAIM));
    int count = 0;
    while (count < room && isVacant(first + count)) {
      count++;
    }
    if (count == 0 || closed || (isShared() && !compareAndSet(first, first + count))) {
      return 0;
    }
    for (int i = 0; i < count; i++) {
      setSlotRelease(first + i, elements[from + i]); // Pairs as in offerShared.
    }
    if (!isShared()) {
      setRelease(first + count); // Pairs as in offerAlone.
    }
    return count;
  }

  final boolean isFull() {
    return isShared() ? available() <= 0 : !hasRoomAlone(word());
  }

  final void close() {
    if (isShared()) {
      flag(); // Each claim now either came before this, or fails.
    } else {
      closed = true;
    }
  }

  final boolean isClosed() {
    return closed || isFlagged(word());
  }

  private boolean hasRoomAlone(long sequence) {
    return sequence < knownLimit() || findsRoomAlone(sequence);
  }

  /**
   * Asks the array before it asks the head, whose line the consumer keeps writing. The look ahead
   * is JCTools' idea: we filled the slot of `ahead`, so a null there shows that the head has
   * reached it.
   */
  private boolean findsRoomAlone(long sequence) {
    long oldest = sequence - capacity;
    long ahead = oldest + capacity / 4;
    if (ahead > oldest && getSlotAcquire(ahead) == null) { // Pairs with the slot's clear.
      learnThatOtherReached(ahead);
      return true;
    }
    boolean oldestIsQueued = !manyConsumers && !isSlotNull(oldest);
    return !oldestIsQueued && mayPass(sequence);
  }

  /** A single consumer clears a slot before it moves the head, so room implies a vacant slot. */
  private boolean isVacant(long sequence) {
    return !manyConsumers || getSlotAcquire(sequence) == null; // Pairs with pollShared's clear.
  }

  /** See {@link Padding}. */
  @SuppressWarnings("unused")
  private static final class PaddedTail<E> extends ArrayTail<E> {
    private long q0, q1, q2, q3, q4, q5, q6, q7;

    PaddedTail(long origin, Shape shape, int capacity, Runnable afterLostRace) {
      super(origin, shape, capacity, afterLostRace);
    }
  }
}
