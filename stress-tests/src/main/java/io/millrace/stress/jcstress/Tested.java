package io.millrace.stress.jcstress;

import io.millrace.BoundedQueue;
import io.millrace.ring.ShortChunks;
import io.millrace.ring.WaitStrategy;
import io.millrace.routing.ShortLog;
import io.millrace.stress.Subject;
import io.millrace.stress.twin.Airwaves;
import io.millrace.stress.twin.Flaw;
import io.millrace.stress.twin.Lanes;
import io.millrace.stress.twin.Passage;
import io.millrace.stress.twin.ToyChunks;
import io.millrace.stress.twin.ToyLog;
import io.millrace.stress.twin.ToyRing;
import io.millrace.stress.twin.ToySelect;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the queue that this forked JVM is to test, so that one scenario serves every queue. */
public final class Tested {
  /** Holds the name of a {@link Subject} or of a {@link Flaw}. */
  static final String PROPERTY = "millrace.tested";

  private static final String NAME = System.getProperty(PROPERTY, Subject.MPMC.name());
  private static final @Nullable Flaw FLAW =
      Arrays.stream(Flaw.values()).filter(flaw -> flaw.name().equals(NAME)).findAny().orElse(null);

  private Tested() {}

  public static Subject subject() {
    return Subject.valueOf(NAME);
  }

  /** Rings park at once, since spinning would skirt the very races that are to be provoked. */
  public static <E> BlockingQueue<E> queue(int capacity) {
    return FLAW == null
        ? subject().create(capacity, WaitStrategy.PARK)
        : new ToyRing<>(capacity, FLAW);
  }

  /** Returns a queue that holds the numbers from 1 to {@code size}. */
  public static BlockingQueue<Integer> filled(int capacity, int size) {
    BlockingQueue<Integer> queue = queue(capacity);
    for (int i = 1; i <= size; i++) {
      queue.add(i);
    }
    return queue;
  }

  /** As {@link #filled}, on chunks of one slot. */
  public static Passage chunked(int capacity, int size) {
    Passage queue =
        FLAW == null
            ? Passage.through(ShortChunks.queue(capacity, 1))
            : new ToyChunks(capacity, FLAW);
    IntStream.rangeClosed(1, size).forEach(queue::offer);
    return queue;
  }

  /** Returns a broadcast on chunks of one slot. */
  public static Airwaves broadcast(int capacity) {
    return broadcast(capacity, 0);
  }

  public static Airwaves broadcast(int capacity, int replay) {
    return FLAW == null
        ? Airwaves.of(ShortLog.withReplay(capacity, replay, 1))
        : new ToyLog(capacity, replay, FLAW);
  }

  /** Returns two queues under a select. */
  public static Lanes lanes() {
    return FLAW == null
        ? Lanes.of(
            List.of(subject().create(2, WaitStrategy.PARK), subject().create(2, WaitStrategy.PARK)))
        : new ToySelect(FLAW);
  }

  public static void close(BlockingQueue<?> queue) {
    if (queue instanceof ToyRing<?> toy) {
      toy.close();
    } else {
      ((BoundedQueue<?>) queue).close();
    }
  }

  /** For an empty queue with a capacity of 1. */
  public static CompletableFuture<?> whenReadable(BlockingQueue<Integer> queue) {
    return queue instanceof ToyRing<?> toy
        ? toy.whenSizeIs(1)
        : ((BoundedQueue<Integer>) queue).whenReadable(Runnable::run);
  }

  /** For a full queue with a capacity of 1. It waits for room and for a watermark. */
  public static CompletableFuture<?> whenEmpty(BlockingQueue<Integer> queue) {
    if (queue instanceof BoundedQueue<Integer> real) {
      return CompletableFuture.allOf(
          real.whenRoomFor(2, Runnable::run), real.whenDrainedTo(0, Runnable::run));
    }
    return ((ToyRing<?>) queue).whenSizeIs(0);
  }

  /** Spells the elements as one word, such as "12", or as "none". */
  public static String spell(Iterable<Integer> elements) {
    StringBuilder word = new StringBuilder();
    elements.forEach(word::append);
    return word.isEmpty() ? "none" : word.toString();
  }
}
