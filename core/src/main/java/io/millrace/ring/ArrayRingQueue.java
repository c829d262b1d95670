package io.millrace.ring;

import io.millrace.internal.ring.array.ArrayHead;
import io.millrace.internal.ring.array.ArrayRing;
import io.millrace.internal.ring.array.ArrayTail;
import org.jspecify.annotations.Nullable;

/**
 * An array ring whose first attempt goes straight to its end. Each shape has a class of its own, so
 * the compiler gives a caller that shape's code alone, however many others the program uses.
 */
abstract class ArrayRingQueue<E> extends RingQueue<E> {
  final ArrayTail<E> arrayTail;
  final ArrayHead<E> arrayHead;

  private ArrayRingQueue(ArrayRing<E> ring, WaitStrategy wait) {
    super(ring, wait);
    this.arrayTail = ring.tail();
    this.arrayHead = ring.head();
  }

  static <E> RingQueue<E> of(ArrayRing<E> ring, WaitStrategy wait) {
    if (ring.tail().isShared()) {
      return ring.head().isShared() ? new Mpmc<>(ring, wait) : new Mpsc<>(ring, wait);
    }
    return ring.head().isShared() ? new Spmc<>(ring, wait) : new Spsc<>(ring, wait);
  }

  private static final class Spsc<E> extends ArrayRingQueue<E> {
    Spsc(ArrayRing<E> ring, WaitStrategy wait) {
      super(ring, wait);
    }

    @Override
    boolean tryOffer(E element) {
      return arrayTail.offerAlone(element);
    }

    @Override
    @Nullable E tryPoll() {
      return arrayHead.pollAlone();
    }
  }

  private static final class Mpsc<E> extends ArrayRingQueue<E> {
    Mpsc(ArrayRing<E> ring, WaitStrategy wait) {
      super(ring, wait);
    }

    @Override
    boolean tryOffer(E element) {
      return arrayTail.offerShared(element);
    }

    @Override
    @Nullable E tryPoll() {
      return arrayHead.pollAlone();
    }
  }

  private static final class Spmc<E> extends ArrayRingQueue<E> {
    Spmc(ArrayRing<E> ring, WaitStrategy wait) {
      super(ring, wait);
    }

    @Override
    boolean tryOffer(E element) {
      return arrayTail.offerAloneToMany(element);
    }

    @Override
    @Nullable E tryPoll() {
      return arrayHead.pollShared();
    }
  }

  private static final class Mpmc<E> extends ArrayRingQueue<E> {
    Mpmc(ArrayRing<E> ring, WaitStrategy wait) {
      super(ring, wait);
    }

    @Override
    boolean tryOffer(E element) {
      return arrayTail.offerShared(element);
    }

    @Override
    @Nullable E tryPoll() {
      return arrayHead.pollShared();
    }
  }
}
