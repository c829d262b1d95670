package io.millrace.pipeline;

import static io.millrace.pipeline.Fixtures.AGES;
import static io.millrace.pipeline.Fixtures.upTo;
import static io.millrace.testing.Threads.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.testing.FullHeap;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs in a small heap. One that fills up stays full until the caller has heard of it. */
@Tag("slow")
class FullHeapTest {
  @ParameterizedTest
  @CsvSource({
    "source, 500, await",
    "map-1, 500, completion",
    "map-2, 5000, await",
    "mapByKey-3, 5000, completion",
    "sink, 500, await",
    "sink, 5000, await"
  })
  void theCallerHearsOfItAndNothingLeaks(String stage, String inputs, String waitBy)
      throws Exception {
    assertThat(FullHeap.fork(Exhausting.class, stage, inputs, waitBy))
        .containsExactly("java.lang.OutOfMemoryError", "leaked 0");
  }

  /** The larger input is 200 MB, with a key for each element, and the heap is 16 MB. */
  @ParameterizedTest
  @ValueSource(strings = {"20000", "200000"})
  void tenTimesTheInputFitsTheSameHeap(String inputs) throws Exception {
    assertThat(FullHeap.fork(Streaming.class, inputs)).containsExactly(inputs);
  }

  static final class Exhausting {
    private static final AtomicInteger open = new AtomicInteger();
    private static final AtomicBoolean waiting = new AtomicBoolean();
    private static String guilty;
    static volatile Object kept;

    public static void main(String[] args) throws Exception {
      guilty = args[0];
      Pipeline.Sink<Integer> close = x -> open.decrementAndGet();
      Pipeline.Handle run =
          Pipeline.fromStream(upTo(Integer.parseInt(args[1])).stream().map(x -> open("source", x)))
              .onDiscard(close)
              .map(x -> reopen("map-1", x))
              .onDiscard(close)
              .map(2, x -> reopen("map-2", x))
              .onDiscard(close)
              .mapByKey(2, x -> x % 3, x -> reopen("mapByKey-3", x))
              .onDiscard(close)
              .batch(10, AGES)
              .start(Exhausting::closeAll);
      CompletableFuture<Void> completion = run.completion().toCompletableFuture();
      boolean byCompletion = args[2].equals("completion");
      Thread.yield(); // The first call of anything may take memory.
      waiting.set(true);
      while (byCompletion && !completion.isDone()) {
        Thread.yield();
      }
      try {
        run.await();
      } catch (PipelineException failure) {
        FullHeap.release();
        if (completion.isCompletedExceptionally()) {
          System.out.println(failure.getCause().getClass().getName());
        }
        System.out.println("leaked " + open);
      }
    }

    private static Integer open(String stage, Integer element) {
      exhaustOnce(stage, element);
      open.incrementAndGet();
      return element;
    }

    private static Integer reopen(String stage, Integer element) {
      open.decrementAndGet();
      return open(stage, element);
    }

    private static void closeAll(List<Integer> batch) {
      open.addAndGet(-batch.size());
      batch.forEach(element -> exhaustOnce("sink", element));
    }

    private static void exhaustOnce(String stage, int element) {
      if (stage.equals(guilty) && element == 127) {
        awaitUntil(waiting::get);
        FullHeap.fill(0);
        kept = new byte[1 << 20];
      }
    }
  }

  static final class Streaming {
    public static void main(String[] args) throws Exception {
      AtomicInteger arrived = new AtomicInteger();
      Pipeline.fromStream(Stream.generate(() -> new byte[1000]))
          .limit(Integer.parseInt(args[0]))
          .map(2, row -> row)
          .mapByKey(2, row -> row, row -> row)
          .batch(100, AGES)
          .mapUnordered(2, rows -> rows)
          .flatMap(rows -> rows)
          .linkCapacity(256)
          .forEach(row -> arrived.incrementAndGet());
      System.out.println(arrived);
    }
  }
}
