package io.millrace.pipeline;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.virtualThreads;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.collect.Lists;
import io.millrace.BoundedQueue;
import io.millrace.ring.RingQueue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Pipelines that run to their end. */
class PipelineTest {
  private static final Duration AGES = Duration.ofDays(1);

  @Test
  @Tag("slow")
  void randomPipelinesGiveWhatAStreamGives() throws Exception {
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(seed);
      List<Integer> input = random.ints(random.nextInt(400), 0, 1000).boxed().toList();
      Pipeline<Integer> pipeline = Pipeline.from(input).linkCapacity(1 << random.nextInt(8));
      Stream<Integer> stream = input.stream();
      boolean ordered = true;
      for (int stages = random.nextInt(6); stages > 0; stages--) {
        int n = 1 + random.nextInt(4);
        int kind = random.nextInt(ordered ? 4 : 3);
        if (kind == 0) {
          pipeline = pipeline.filter(x -> x % (n + 1) != 0);
          stream = stream.filter(x -> x % (n + 1) != 0);
        } else if (kind == 3) {
          pipeline = pipeline.batch(n, AGES).map(List::hashCode);
          stream = Lists.partition(stream.toList(), n).stream().map(List::hashCode);
        } else {
          pipeline =
              kind == 1
                  ? pipeline.map(n, x -> 3 * x + n)
                  : pipeline.mapUnordered(n, x -> 3 * x + n);
          stream = stream.map(x -> 3 * x + n);
          ordered &= kind == 1 || n == 1;
        }
      }
      Stream<Integer> actual = collect(pipeline).stream();
      assertEquals(
          (ordered ? stream : stream.sorted()).toList(),
          (ordered ? actual : actual.sorted()).toList(),
          "seed " + seed);
    }
  }

  @Test
  void anEmptySourceEndsEveryStage() throws Exception {
    assertThat(
            collect(
                Pipeline.from(List.<Integer>of())
                    .map(3, x -> x)
                    .mapUnordered(2, x -> x)
                    .batch(2, AGES)))
        .isEmpty();
  }

  @Test
  void theLastBatchMayBePartialAndAPipelineCanRunAgain() throws Exception {
    Pipeline<List<Integer>> pipeline =
        Pipeline.from(List.of(1, 2, 3, 4, 5, 6)).filter(x -> x != 3).map(2, x -> -x).batch(2, AGES);
    for (int run = 0; run < 2; run++) {
      assertThat(collect(pipeline)).hasToString("[[-1, -2], [-4, -5], [-6]]");
    }
  }

  @Test
  void aLoneElementIsNeverHeldBack() throws Exception {
    BoundedQueue<Integer> in = RingQueue.mpmc(4);
    BoundedQueue<List<Integer>> out = RingQueue.mpmc(4);
    Pipeline.Handle run =
        Pipeline.fromQueue(in)
            .map(x -> x)
            .map(3, x -> x)
            .mapUnordered(2, x -> x)
            .filter(x -> true)
            .batch(100, Duration.ofMillis(1))
            .start(out::put);
    for (int i = 0; i < 3; i++) {
      in.put(i);
      assertThat(out.take()).containsExactly(i);
    }
    long start = System.nanoTime();
    assertThat(run.await(Duration.ofMillis(20))).isFalse();
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(MILLISECONDS.toNanos(20));
    in.close();
    assertThat(run.await(Duration.ofSeconds(Long.MAX_VALUE))).isTrue();
    run.cancel();
    run.await();
    Thread.currentThread().interrupt();
    assertThrows(InterruptedException.class, run::await);
  }

  @Test
  void slowElementsSpreadOverAllWorkers() throws Exception {
    CyclicBarrier allFourAtOnce = new CyclicBarrier(4);
    Pipeline<Integer> source = Pipeline.from(Collections.nCopies(12, 1));
    for (int capacity : new int[] {1, 1024}) {
      assertThat(collect(source.linkCapacity(capacity).map(4, x -> allFourAtOnce.await())))
          .hasSize(12);
      assertThat(collect(source.linkCapacity(capacity).mapUnordered(4, x -> allFourAtOnce.await())))
          .hasSize(12);
    }
  }

  @Test
  void oneSlowElementStopsAnEndlessSourceWithinTheCapacities() {
    AtomicInteger read = new AtomicInteger();
    List<Thread> threads = new ArrayList<>();
    Pipeline.Handle run =
        Pipeline.from(() -> Stream.generate(read::getAndIncrement).iterator())
            .map(3, x -> x == 0 ? new CountDownLatch(1).await(1, DAYS) : x)
            .linkCapacity(8)
            .threadFactory(recording(threads))
            .start(x -> {});
    awaitUntil(
        () ->
            run.stats().get("map-1").size() == 8
                && threads.stream().allMatch(thread -> thread.getState() != Thread.State.RUNNABLE));
    assertThat(read.get()).isLessThanOrEqualTo(5 * 8);
    assertThat(run.stats().get("sink").enqueued()).isZero();
    run.cancel();
  }

  @Test
  void statsAreByStageAndShowTheBottleneck() {
    Pipeline.Handle run =
        Pipeline.from(Collections.nCopies(100, 1))
            .map(x -> x)
            .filter(x -> new CountDownLatch(1).await(1, DAYS))
            .linkCapacity(4)
            .start(x -> {});
    awaitUntil(
        () ->
            run.stats().get("filter-2").size() == 4
                && run.stats().get("filter-2").producerWaits() > 0);
    assertThat(run.stats().keySet()).containsExactly("map-1", "filter-2", "sink");
    assertThat(run.stats().get("sink").size()).isZero();
    run.cancel();
  }

  @Test
  void threadsComeFromTheFactoryAndAreNamedAfterTheirStage() throws Exception {
    List<Thread> threads = new ArrayList<>();
    collect(
        Pipeline.from(List.of(1))
            .threadFactory(recording(threads))
            .mapUnordered(2, x -> x)
            .map(2, x -> x));
    assertThat(threads)
        .noneMatch(Thread::isAlive)
        .map(thread -> thread.getName().replace("millrace-", ""))
        .containsExactly(
            "source",
            "mapUnordered-1#1",
            "mapUnordered-1#2",
            "map-2-dispatcher",
            "map-2-worker#1",
            "map-2-worker#2",
            "map-2",
            "sink");
  }

  @Test
  void runsOnVirtualThreads() throws Exception {
    List<Integer> input = IntStream.range(0, 5_000).boxed().toList();
    assertThat(collect(Pipeline.from(input).threadFactory(virtualThreads()).map(500, x -> x)))
        .isEqualTo(input);
  }

  @Test
  void badArgumentsAreRefusedWhenThePipelineIsBuilt() {
    Pipeline<Integer> pipeline = Pipeline.from(List.of(1));
    List<Executable> outOfRange =
        List.of(
            () -> pipeline.map(-7, x -> x),
            () -> pipeline.mapUnordered(-7, x -> x),
            () -> pipeline.batch(-7, AGES),
            () -> pipeline.batch(1, Duration.ofSeconds(-7)),
            () -> pipeline.linkCapacity(-7));
    outOfRange.forEach(
        call ->
            assertThat(assertThrows(IllegalArgumentException.class, call))
                .hasMessageContaining("-7"));
    List<Executable> nulls =
        List.of(
            () -> Pipeline.from(null),
            () -> Pipeline.fromQueue(null),
            () -> pipeline.map(null),
            () -> pipeline.filter(null),
            () -> pipeline.batch(1, null),
            () -> pipeline.threadFactory(null),
            () -> pipeline.forEach(null),
            () -> pipeline.start(null));
    nulls.forEach(call -> assertThrows(NullPointerException.class, call));
  }

  static ThreadFactory recording(List<Thread> threads) {
    return work -> {
      Thread thread = new Thread(work);
      threads.add(thread);
      return thread;
    };
  }

  private static <T> List<T> collect(Pipeline<T> pipeline) throws InterruptedException {
    List<T> results = new ArrayList<>();
    pipeline.forEach(results::add);
    return results;
  }
}
