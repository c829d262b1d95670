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
      useEveryStep(new ChunkedQueue<>(3, 1, 0, Backoff.AFTER_LOST_RACE));
      chunksDone = true;
    }
  }

  /** Each shape has a bit. One that a race loses only repeats a rehearsal. */
  @SuppressWarnings({"NonAtomicVolatileUpdate", "EnumOrdinal"})
  static void ofArrayRing(Shape shape) {
    int bit = 1 << shape.ordinal();
    if ((shapesDone & bit) == 0) {
      useEveryStep(new ArrayRing<>(shape, 3, 0, Backoff.AFTER_LOST_RACE));
      shapesDone |= bit;
    }
  }

  private static void useEveryStep(Algorithm<Integer> algorithm) {
    ClassPreloader.initialize(MethodHandles.lookup(), WaitStrategy.class);
    WaitLoop.preload();
    RingQueue<Integer> queue = RingQueue.over(algorithm, WaitStrategy.ADAPTIVE);
    queue.offerAll(List.of(1, 2, 3));
    queue.offer(4);
    algorithm.head().countWait();
    queue.remove(2);
    queue.poll();
    queue.offer(5);
    queue.drainTo(new ArrayList<>());
    queue.poll();
    queue.close();
  }
}
