package io.millrace.routing;

import io.millrace.internal.routing.broadcast.ChunkedLog;
import io.millrace.ring.WaitStrategy;
import org.jspecify.annotations.NullMarked;

/** Makes a broadcast with chunks so short that a few calls cross their boundaries. */
@NullMarked
public final class ShortLog {
  private ShortLog() {}

  /** Its threads park at once, and retry a lost race at once, which provokes more races. */
  public static <E> Broadcast<E> broadcast(int capacity, int chunkLength) {
    return withReplay(capacity, 0, chunkLength);
  }

  public static <E> Broadcast<E> withReplay(int capacity, int replay, int chunkLength) {
    return new Broadcast<>(
        new ChunkedLog<>(capacity, replay, chunkLength, () -> {}), WaitStrategy.PARK);
  }
}
