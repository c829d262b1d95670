package io.millrace.ring;

import io.millrace.internal.ring.chunked.ChunkedQueue;
import org.jspecify.annotations.NullMarked;

/** Makes {@code lockFree} with chunks so short that a few calls cross their boundaries. */
@NullMarked
public final class ShortChunks {
  private ShortChunks() {}

  /** A thread that loses a race retries at once, which provokes more races. */
  public static <E> RingQueue<E> queue(int capacity, int chunkLength) {
    return new RingQueue<>(
        new ChunkedQueue<>(capacity, chunkLength, 0, () -> {}), WaitStrategy.PARK);
  }
}
