package io.millrace.internal.algorithm;

import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm behind {@code spsc}, {@code mpsc}, {@code spmc} and {@code mpmc}.
 *
 * @param <E> the type of the elements
 */
public final class ArrayRing<E> implements Algorithm<E> {
  /*
   * One array, two counters
   *
   * Every element gets the next sequence number and lives in that number's slot. A side that
   * several threads share claims a sequence by a CAS of its cursor, and then fills or clears the
   * slot. A single side has no rival: it does the slot first, and then just stores its cursor.
   *
   * Invariants
   *  1. tail <= head + capacity, and both only rise. Also head <= tail, except that a single
   *     consumer may take what a single producer has put in a slot and has yet to count, and that a
   *     single producer may use the room that a removal has cleared just before the head moves.
   *  2. A slot goes null, element, null once a lap, and only its sequence's owner writes it.
   *  3. A shared side checks the limit, then the slot, then claims. The limit shows that the other
   *     side has claimed its turn before ours at this slot, having itself seen our side's last
   *     turn there finished. So what we then read is of our lap, and the CAS shows it is still
   *     ours.
   *
   * Ordering: an element is published by a release store to its slot and read by an acquire load,
   * which is the happens-before edge that users rely on. A producer learns of room from
   * a clear, or from a head that was moved after one. Both are release stores, so no clear can land
   * on top of the next lap's element.
   *
   * Linearization points: a success has its own at the CAS or store of its cursor (an offer that
   * the consumer overtakes: just before that poll's). A failure has its own at the read of the
   * other cursor that showed no room or no element; spsc's poll, at the read of the empty slot.
   *
   * Progress: with two single sides there is no loop, so offer and poll are wait-free. A shared
   * side takes no lock but is not lock-free: between a claim and its store, the other side cannot
   * pass that slot. An attempt then fails while the cursors say it should not, and the caller
   * tries again.
   */

  /** Bounds the work that a lost race wastes, and the slots that a stalled thread can hold. */
  private static final int LONGEST_CLAIM = 256;

  final Slots<E> slots;
  private final Cursor head;
  private final Cursor tail;
  private final int capacity;
  private final int lookAhead;
  private final boolean manyProducers;
  private final boolean manyConsumers;
  private final Runnable afterLostRace;

  /** A single producer would overwrite a flag on the tail, so it reads this instead. */
  private volatile boolean closed;

  /** {@code origin} is the first sequence: 0, except in tests of large counters. */
  public ArrayRing(Shape shape, int capacity, long origin, Runnable afterLostRace) {
    this.slots = new Slots<>(capacity);
    this.head = Cursor.at(origin, shape.manyConsumers);
    this.tail = Cursor.at(origin, shape.manyProducers);
    this.capacity = capacity;
    this.lookAhead = capacity / 4;
    this.manyProducers = shape.manyProducers;
    this.manyConsumers = shape.manyConsumers;
    this.afterLostRace = afterLostRace;
    Cursor.join(head, tail, capacity);
  }

  @Override
  public boolean tryOffer(E element) {
    return manyProducers ? offerShared(element) : offerAlone(element);
  }

  @Override
  public @Nullable E tryPoll() {
    return manyConsumers ? pollShared() : pollAlone();
  }

  private boolean offerAlone(E element) {
    long sequence = tail.word();
    if (closed || !hasRoomAlone(sequence) || !isVacant(sequence)) {
      return false;
    }
    slots.setRelease(sequence, element); // Pairs with the consumer's read of the slot.
    tail.setRelease(sequence + 1); // Pairs with any read of the tail: the slot is filled.
    return true;
  }

  private @Nullable E pollAlone() {
    long sequence = head.word();
    E element = slots.getAcquire(sequence); // Pairs with the producer's store of the element.
    if (element != null) {
      slots.setRelease(sequence, null); // Pairs with hasRoomAlone, and with an onlooker's read.
      head.setRelease(sequence + 1); // Pairs with any read of the head: the slot is clear.
    }
    return element;
  }

  private boolean offerShared(E element) {
    for (; ; afterLostRace.run()) {
      long sequence = tail.word();
      if (!tail.mayPass(sequence)) {
        return false;
      }
      if (isVacant(sequence) && tail.compareAndSet(sequence, sequence + 1)) {
        slots.setRelease(sequence, element); // Pairs with the consumer's read of the slot.
        return true;
      }
      if (tail.word() == sequence) {
        return false; // No rival: the last lap's consumer has yet to clear the slot.
      }
    }
  }

  private @Nullable E pollShared() {
    for (; ; afterLostRace.run()) {
      long sequence = head.word();
      if (!head.mayPass(sequence)) {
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
    }
  }

  @Override
  public int tryOfferRange(E[] elements, int from) {
    long first = tail.word();
    int room = tail.run(first, Math.min(elements.length - from, LONGEST_CLAIM));
    int count = 0;
    while (count < room && isVacant(first + count)) {
      count++;
    }
    if (count == 0 || closed || (manyProducers && !tail.compareAndSet(first, first + count))) {
      return 0;
    }
    for (int i = 0; i < count; i++) {
      slots.setRelease(first + i, elements[from + i]); // Pairs as in offerShared.
    }
    if (!manyProducers) {
      tail.setRelease(first + count); // Pairs as in offerAlone.
    }
    return count;
  }

  @Override
  public int tryPollRange(List<? super E> sink, int max) {
    long first = head.word();
    int backlog = head.run(first, Math.min(max, LONGEST_CLAIM));
    int count = 0;
    while (count < backlog && elementAt(first + count) != null) {
      count++;
    }
    if (count == 0 || (manyConsumers && !head.compareAndSet(first, first + count))) {
      return 0;
    }
    for (int i = 0; i < count; i++) {
      sink.add(elementAt(first + i));
      slots.setRelease(first + i, null); // Pairs as in pollShared.
      if (!manyConsumers) { // After each clear, since hasRoomAlone takes that for the head.
        head.setRelease(first + i + 1); // Pairs as in pollAlone.
      }
    }
    return count;
  }

  @Override
  public @Nullable E tryPeek() {
    long word = head.word();
    if (Cursor.isFlagged(word) || tail.position() <= word) {
      return null;
    }
    E element = elementAt(word);
    return head.word() == word ? element : null; // Or it may be of a later lap, or mid-slide.
  }

  @Override
  public long headPosition() {
    return head.position();
  }

  @Override
  public long tailPosition() {
    return tail.position();
  }

  @Override
  public boolean isFull() {
    return tail.available() <= 0;
  }

  @Override
  public boolean isEmpty() {
    long first = head.position();
    return tail.position() <= first;
  }

  /**
   * A look at the tail slows the producers. The known limit may spare us it, or on spsc the slot.
   */
  @Override
  public boolean isEmptyToConsumer() {
    long first = head.position();
    return (manyProducers || manyConsumers) ? !head.mayPass(first) : slots.isNull(first);
  }

  @Override
  public int capacity() {
    return capacity;
  }

  @Override
  public Cursor head() {
    return head;
  }

  @Override
  public Cursor tail() {
    return tail;
  }

  @Override
  public void close() {
    if (manyProducers) {
      tail.flag(); // Each claim now either came before this, or fails.
    } else {
      closed = true;
    }
  }

  @Override
  public boolean isClosed() {
    return closed || Cursor.isFlagged(tail.word());
  }

  @Override
  public LongFunction<@Nullable E> reader() {
    return this::elementAt;
  }

  @Override
  public long freeze() {
    return head.flag();
  }

  @Override
  public void closeGaps(long first, long[] victims) {
    slots.slide().closeGaps(first, victims);
    for (int i = 0; i < victims.length; i++) {
      slots.setRelease(first + i, null); // Pairs with isVacant and, in this order, hasRoomAlone.
    }
  }

  /** After a removal the head has moved, so a claim or peek prepared before the freeze fails. */
  @Override
  public void thaw(long first, int removed) {
    head.setVolatile(first + removed);
  }

  private @Nullable E elementAt(long sequence) {
    return slots.getAcquire(sequence); // Pairs with whichever side stored to the slot last.
  }

  /**
   * Looks ahead in the array before it looks at the head, whose line the consumer keeps writing.
   * The idea is JCTools'. We filled the slot of `earlier`, so a null there shows that the head has
   * reached it.
   */
  private boolean hasRoomAlone(long sequence) {
    if (tail.knowsOfRun(1)) {
      return true;
    }
    long earlier = sequence + lookAhead - capacity;
    if (lookAhead > 0 && slots.getAcquire(earlier) == null) { // Pairs with the slot's clear.
      tail.learnThatOtherReached(earlier);
    }
    return tail.mayPass(sequence);
  }

  /** A single consumer clears a slot before it moves the head, so room implies a vacant slot. */
  private boolean isVacant(long sequence) {
    return !manyConsumers || slots.getAcquire(sequence) == null; // Pairs with pollShared's clear.
  }
}
