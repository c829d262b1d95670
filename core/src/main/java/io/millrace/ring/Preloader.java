package io.millrace.ring;

import io.millrace.internal.ring.Algorithm;
import io.millrace.internal.ring.array.ArrayRing;
import io.millrace.internal.ring.array.Shape;
import io.millrace.internal.ring.chunked.ChunkedQueue;
import io.millrace.internal.wait.Backoff;
import io.millrace.internal.wait.ClassPreloader;
import io.millrace.internal.wait.WaitLoop;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;

/**
 * Uses a throwaway queue before the first real one of its kind is made. The JVM allocates when it
 * first runs a piece of code, to load a class or to link a VarHandle. On a full heap that could
 * otherwise fail between a claim and its completion, and lose an element or wedge a ring.
 *
 * <p>For the same reason no code of a ring has a lambda. A JVM's first one takes longer than all of
 * this, and on a full heap can break every later one.
 */
final class Preloader {
  // Not class initializers, whose failure would be for good.
  private static volatile boolean chunksDone;
  private static volatile int shapesDone;

  private Preloader() {}

  static void ofChunkedQueue() {
    if (!chunksDone) {
      Algorithm<Integer> chunks = new ChunkedQueue<>(3, 1, 0, Backoff.AFTER_LOST_RACE);
      useEveryStep(chunks, new RingQueue<>(chunks, WaitStrategy.ADAPTIVE));
      chunksDone = true;
    }
  }

  /** Each shape has a bit. One that a race loses only repeats the work. */
  @SuppressWarnings({"NonAtomicVolatileUpdate", "EnumOrdinal"})
  static void ofArrayRing(Shape shape) {
    int bit = 1 << shape.ordinal();
    if ((shapesDone & bit) == 0) {
      ArrayRing<Integer> ring = new ArrayRing<>(shape, 3, 0, Backoff.AFTER_LOST_RACE);
      useEveryStep(ring, ArrayRingQueue.of(ring, WaitStrategy.ADAPTIVE));
      shapesDone |= bit;
    }
  }

  /** A search loads its classes before it changes anything, so only its freeze is used here. */
  private static void useEveryStep(Algorithm<Integer> algorithm, RingQueue<Integer> queue) {
    ClassPreloader.initialize(MethodHandles.lookup(), AbstractQueuedSynchronizer.class);
    WaitLoop.preload();

    queue.offerAll(List.of(1, 2, 3));
    queue.offer(4);
    algorithm.head().countWait();
    algorithm.thaw(algorithm.freeze(), 0);
    queue.poll();
    queue.poll();
    queue.offer(5);
    queue.drainTo(new ArrayList<>());
    queue.poll();
    queue.close();
  }
}
