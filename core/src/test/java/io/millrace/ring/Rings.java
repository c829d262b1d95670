package io.millrace.ring;

import io.millrace.internal.ring.Algorithm;

/** Lets a test keep hold of the algorithm under a queue, or choose its settings. */
public final class Rings {
  private Rings() {}

  public static <E> RingQueue<E> over(Algorithm<E> algorithm) {
    return RingQueue.over(algorithm, WaitStrategy.ADAPTIVE);
  }
}
