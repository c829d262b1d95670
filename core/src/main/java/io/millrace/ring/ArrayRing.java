package io.millrace.ring;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The ring behind {@code spsc}, {@code mpsc}, {@code spmc} and {@code mpmc}. */
final class ArrayRing<E> extends RingQueue<E> {
  /*ESSAY*/

  private final Slots<E> slots;
  private final boolean manyProducers;
  private final boolean manyConsumers;

  ArrayRing(Shape shape, int capacity, WaitStrategy wait, long origin) {
    super(shape, capacity, wait, origin);
    this.slots = new Slots<>(capacity);
    this.manyProducers = shape.manyProducers;
    this.manyConsumers = shape.manyConsumers;
  }

  @Override
  boolean tryOffer(E element) {
    return manyProducers ? offerShared(element) : offerAlone(element);
  }

  @Override
  @Nullable E tryPoll() {
    return manyConsumers ? pollShared() : pollAlone();
  }

  private boolean offerAlone(E element) {
    long sequence = tail.word();
    if (isClosing() || !hasRoomAt(sequence) || !isVacant(sequence)) {
      return false;
    }
    slots.setRelease(sequence, element); // Pairs with the consumer's read of the slot.
    if (Tune.FENCE) tail.setVolatile(sequence + 1);
    else tail.setRelease(sequence + 1);
    return true;
  }

  private @Nullable E pollAlone() {
    long sequence = head.word();
    if (!Tune.FLAG && !hasElementAt(sequence)) return null;
    E element = slots.getAcquire(sequence); // Pairs with the producer's store of the element.
    if (element != null) {
      slots.setRelease(sequence, null); // Pairs with an onlooker's read in elementAt.
      if (Tune.FENCE) head.setVolatile(sequence + 1);
      else head.setRelease(sequence + 1);
    }
    return element;
  }

  private boolean offerShared(E element) {
    while (true) {
      long sequence = tail.word();
      if (!hasRoomAt(sequence)) {
        return false;
      }
      if (isVacant(sequence) && tail.compareAndSet(sequence, sequence + 1)) {
        slots.setRelease(sequence, element); // Pairs with the consumer's read of the slot.
        return true;
      }
      if (tail.word() == sequence) {
        return false; // No rival: the last lap's consumer has yet to clear the slot.
      }
      Backoff.afterLostRace();
    }
  }

  private @Nullable E pollShared() {
    while (true) {
      long sequence = head.word();
      if (!hasElementAt(sequence)) {
        return null;
      }
      E element = slots.getAcquire(sequence); // Pairs with the producer's store of the element.
      if (element != null && head.compareAndSet(sequence, sequence + 1)) {
        slots.setRelease(sequence, null); // Pairs with isVacant, a lap later.
        return element;
      }
      if (head.word() == sequence) {
        return null; // No rival: the producer has yet to fill the slot.
      }
      Backoff.afterLostRace();
    }
  }

  @Override
  int tryOfferRange(E[] elements, int from) {
    long first = tail.word();
    int wanted = elements.length - from;
    long room = tailLimit(first + wanted - 1) - first;
    int count = 0;
    while (count < Math.min(wanted, room) && isVacant(first + count)) {
      count++;
    }
    if (count == 0 || isClosing() || (manyProducers && !tail.compareAndSet(first, first + count))) {
      return 0;
    }
    for (int i = 0; i < count; i++) {
      slots.setRelease(first + i, elements[from + i]); // As for one element.
    }
    if (!manyProducers) {
      tail.setVolatile(first + count);
    }
    return count;
  }

  @Override
  int tryPollRange(List<? super E> sink, int max) {
    long first = head.word();
    long backlog = headLimit(first + max - 1) - first;
    int count = 0;
    while (count < Math.min(max, backlog) && elementAt(first + count) != null) {
      count++;
    }
    if (count == 0 || (manyConsumers && !head.compareAndSet(first, first + count))) {
      return 0;
    }
    for (int i = 0; i < count; i++) {
      sink.add(elementAt(first + i));
      slots.setRelease(first + i, null); // As for one element.
    }
    if (!manyConsumers) {
      head.setVolatile(first + count);
    }
    return count;
  }

  @Override
  @Nullable E elementAt(long sequence) {
    return slots.getAcquire(sequence); // Pairs with whichever side stored to the slot last.
  }

  @Override
  void replaceAt(long sequence, @Nullable E element) {
    slots.setRelease(
        sequence, element); // Pairs with elementAt in peek, which then sees the freeze.
  }

  /** A single consumer clears a slot before it moves the head, so room implies a vacant slot. */
  private boolean isVacant(long sequence) {
    return !manyConsumers || slots.getAcquire(sequence) == null; // Pairs with pollShared's clear.
  }
}
