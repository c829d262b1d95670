package io.millrace.pipeline;

import static io.millrace.pipeline.Fixtures.AGES;
import static io.millrace.pipeline.Fixtures.awaitStandstill;
import static io.millrace.pipeline.Fixtures.counting;
import static io.millrace.pipeline.Fixtures.recording;
import static io.millrace.pipeline.Fixtures.untilInterrupted;
import static io.millrace.pipeline.Fixtures.upTo;
import static io.millrace.testing.Threads.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.testing.FullHeap;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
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

  @Test
  void aCancelIsAnnounced() throws Exception {
    assertThat(FullHeap.fork(Cancelling.class)).containsExactly("CancellationException");
  }

  @Test
  void aBatchThatOutgrowsTheHeapIsDiscardedWhole() throws Exception {
    assertThat(FullHeap.fork(Gathering.class)).containsExactly("batch-1", "leaked 0");
  }

  @Test
  void aListThatThereIsNoMemoryToFlattenIsDiscarded() throws Exception {
    assertThat(FullHeap.fork(Flattening.class)).containsExactly("discarded 3");
  }

  @Test
  void aStreamIsClosedEvenIfTheRunDoesNotFit() throws Exception {
    assertThat(FullHeap.fork(Oversized.class)).containsExactly("refused, and closed: true");
  }

  /** Far more elements pass than would fit, but only a few at a time. */
  @Test
  void theLongestLinksTakeMemoryOnlyForWhatTheyHold() throws Exception {
    assertThat(FullHeap.fork(LongLinks.class)).containsExactly("0");
  }

  static final class LongLinks {
    public static void main(String[] args) throws Exception {
      Semaphore room = new Semaphore(5_000);
      Pipeline.fromStream(Stream.generate(() -> "row").peek(row -> room.acquireUninterruptibly()))
          .limit(300_000)
          .map(row -> row)
          .map(3, row -> new byte[100])
          .mapByKey(2, row -> 0, row -> row)
          .linkCapacity(1 << 30)
          .forEach(row -> room.release());
      System.out.println(5_000 - room.availablePermits());
    }
  }

  static final class Cancelling {
    public static void main(String[] args) {
      List<Thread> threads = new ArrayList<>();
      Pipeline.Handle run =
          counting().threadFactory(recording(threads)).start(x -> untilInterrupted());
      // So many that the odd bytes left in a full heap cannot serve them all.
      List<CompletionStage<Void>> listeners = Stream.generate(run::completion).limit(1000).toList();
      awaitStandstill(threads, new AtomicInteger());
      FullHeap.fill(0);
      run.cancel();
      FullHeap.release();
      listeners.stream()
          .map(listener -> listener.handle((none, thrown) -> nameOf(thrown)))
          .map(name -> name.toCompletableFuture().getNow("not told"))
          .distinct()
          .forEach(System.out::println);
    }

    private static String nameOf(Throwable thrown) {
      Throwable reason = thrown instanceof CompletionException ? thrown.getCause() : thrown;
      return reason.getClass().getSimpleName();
    }
  }

  static final class Gathering {
    public static void main(String[] args) throws Exception {
      AtomicInteger open = new AtomicInteger();
      try {
        Pipeline.fromStream(Stream.generate(() -> "row").peek(row -> open.incrementAndGet()))
            .onDiscard(row -> open.decrementAndGet())
            .batch(Integer.MAX_VALUE, AGES)
            .toList();
      } catch (PipelineException failure) {
        System.out.println(failure.stage());
        System.out.println("leaked " + open);
      }
    }
  }

  static final class Flattening {
    public static void main(String[] args) throws Exception {
      AtomicInteger ended = new AtomicInteger();
      List<Integer> three = upTo(3);
      CountDownLatch waiting = new CountDownLatch(1);
      Pipeline.Sink<Integer> end = x -> ended.incrementAndGet();
      Pipeline.Handle run =
          Pipeline.from(List.of(1, 2))
              .flatMap(
                  x -> {
                    if (x == 1) {
                      return List.of(-1); // The first call of anything may take memory.
                    }
                    waiting.await();
                    FullHeap.fill(0);
                    return three;
                  })
              .onDiscard(end)
              .filter(x -> false)
              .start(end);
      awaitUntil(() -> ended.compareAndSet(1, 0));
      waiting.countDown();
      try {
        run.await();
      } catch (PipelineException failure) {
        // Whether it fails or not, each element must have been discarded.
      }
      FullHeap.release();
      System.out.println("discarded " + ended);
    }
  }

  static final class Oversized {
    public static void main(String[] args) throws Exception {
      AtomicBoolean closed = new AtomicBoolean();
      closed.set(false); // The first call of anything may take memory.
      Stream<Integer> source = Stream.of(1).onClose(() -> closed.set(true));
      try {
        Pipeline.fromStream(source).map(1 << 28, x -> x).toList();
      } catch (OutOfMemoryError full) {
        System.out.println("refused, and closed: " + closed);
      }
    }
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
