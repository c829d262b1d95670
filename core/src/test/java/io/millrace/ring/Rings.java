package io.millrace.ring;

import io.millrace.internal.ring.Algorithm;
import io.millrace.internal.ring.array.ArrayRing;

/** Lets a test keep hold of the algorithm under a queue, or choose its settings. */
public final class Rings {
  private Rings() {}

  public static <E> RingQueue<E> over(Algorithm<E> algorithm) {
    return algorithm instanceof ArrayRing<E> ring
        ? ArrayRingQueue.of(ring, WaitStrategy.ADAPTIVE)
        : new RingQueue<>(algorithm, WaitStrategy.ADAPTIVE);
  }
}
