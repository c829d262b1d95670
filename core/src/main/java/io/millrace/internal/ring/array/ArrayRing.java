package io.millrace.internal.ring.array;

import io.millrace.internal.ring.Algorithm;
import io.millrace.internal.ring.Cursor;
import io.millrace.internal.ring.Slide;
import io.millrace.internal.ring.SlotReader;
import java.util.List;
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
   * slot. A single side has no rival: it does the slot first, and then just stores its cursor. The
   * inserts are in ArrayTail and the removals in ArrayHead.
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
   * other cursor that showed no room or no element. On spsc a slot can show that too: a poll fails
   * at the read of an empty one, and an offer at the read of the element `capacity` before its own.
   *
   * Progress: with two single sides there is no loop, so offer and poll are wait-free. A shared
   * side takes no lock but is not lock-free: between a claim and its store, the other side cannot
   * pass that slot. An attempt then fails while the cursors say it should not, and the caller
   * tries again.
   */

  private final ArrayHead<E> head;
  private final ArrayTail<E> tail;
  private final int capacity;
  private final boolean oneToOne;

  /** {@code origin} is the first sequence: 0, except in tests of large counters. */
  public ArrayRing(Shape shape, int capacity, long origin, Runnable afterLostRace) {
    this.tail = ArrayTail.at(origin, shape, capacity, afterLostRace);
    this.head = ArrayHead.behind(tail, shape.manyConsumers);
    this.capacity = capacity;
    this.oneToOne = shape == Shape.SPSC;

    Cursor.join(head, tail, capacity);
  }

  @Override
  public boolean tryOffer(E element) {
    return tail.offer(element);
  }

  @Override
  public @Nullable E tryPoll() {
    return head.isShared() ? head.pollShared() : head.pollAlone();
  }

  @Override
  public int tryOfferRange(E[] elements, int from) {
    return tail.offerRange(elements, from);
  }

  @Override
  public int tryPollRange(List<? super E> destination, int max) {
    return head.pollRange(destination, max);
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
    return tail.isFull();
  }

  @Override
  public boolean isEmpty() {
    long first = head.position();
    return tail.position() <= first;
  }

  /** On mpsc they cannot, but a second look often finds room there, which measured faster. */
  @Override
  public boolean insertsCanStall() {
    return !oneToOne;
  }

  @Override
  public boolean removalsCanStall() {
    return !oneToOne;
  }

  /**
   * A look at the tail slows the producers. The known limit may spare us it, or on spsc the slot.
   */
  @Override
  public boolean isEmptyToConsumer() {
    long first = head.position();
    return oneToOne ? head.isSlotNull(first) : !head.mayPass(first);
  }

  @Override
  public int capacity() {
    return capacity;
  }

  @Override
  public ArrayHead<E> head() {
    return head;
  }

  @Override
  public ArrayTail<E> tail() {
    return tail;
  }

  @Override
  public void close() {
    tail.close();
  }

  @Override
  public boolean isClosed() {
    return tail.isClosed();
  }

  @Override
  public SlotReader reader() {
    return new SlotReader() {
      @Override
      public @Nullable Object get(long sequence) {
        return elementAt(sequence);
      }

      @Override
      public boolean copy(long first, @Nullable Object[] destination, int count) {
        int beforeWrap = Math.min(count, head.mask + 1 - ((int) first & head.mask));
        System.arraycopy(head.slots, head.index(first), destination, 0, beforeWrap);
        System.arraycopy(head.slots, head.index(0), destination, beforeWrap, count - beforeWrap);
        return true;
      }
    };
  }

  @Override
  public long freeze() {
    return head.flag();
  }

  @Override
  public void closeGaps(long first, long[] victims) {
    new Slide(ArrayCursor.MARGIN, head.mask) {
      @Override
      protected @Nullable Object[] arrayOf(long sequence) {
        return head.slots;
      }
    }.closeGaps(first, victims);
    for (int i = 0; i < victims.length; i++) {
      // Pairs with isVacant and, in this order, with findsRoomAlone.
      head.setSlotRelease(first + i, null);
    }
  }

  /** After a removal the head has moved, so a claim or peek prepared before the freeze fails. */
  @Override
  public void thaw(long first, int removed) {
    head.setVolatile(first + removed);
  }

  private @Nullable E elementAt(long sequence) {
    return head.getSlotAcquire(sequence); // Pairs with whichever side stored to the slot last.
  }
}
