package io.millrace.pipeline;

import static io.millrace.pipeline.Fixtures.AGES;
import static io.millrace.pipeline.Fixtures.awaitStandstill;
import static io.millrace.pipeline.Fixtures.recording;
import static io.millrace.testing.Threads.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.millrace.BoundedQueue;
import io.millrace.ring.RingQueue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When a list leaves a batch. */
class BatchStageTest {
  private static final Duration INSTANT = Duration.ofNanos(1);

  private final BoundedQueue<Integer> events = RingQueue.mpmc(100);
  private final BoundedQueue<List<Integer>> written = RingQueue.mpmc(100);
  private final Semaphore database = new Semaphore(0);
  private final List<Thread> threads = new ArrayList<>();
  private final Pipeline<Integer> source =
      Pipeline.fromQueue(events).threadFactory(recording(threads));
  private Pipeline.Handle run;

  @AfterEach
  void stop() {
    if (run != null) {
      run.cancel();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 1024})
  void aListGoesOnFillingWhileTheSinkIsBusy(int linkCapacity) throws Exception {
    run = source.linkCapacity(linkCapacity).batch(5, INSTANT).start(this::write);
    trickle(9);
    database.release(3);
    assertThat(take(3)).hasToString("[[0], [1, 2, 3, 4, 5], [6, 7, 8]]");
  }

  @Test
  void itLeavesAtOnceWhileAWorkerIsFree() throws Exception {
    Pipeline<List<Integer>> lists = source.batch(20, INSTANT);
    List<Supplier<Pipeline.Handle>> twoWorkers =
        List.of(
            () -> lists.start(2, this::write),
            () -> lists.map(2, this::write).start(list -> {}),
            () -> lists.mapUnordered(2, this::write).start(list -> {}));
    for (Supplier<Pipeline.Handle> start : twoWorkers) {
      run = start.get();
      trickle(5);
      database.release(2);
      assertThat(take(3)).hasToString("[[0], [1], [2, 3, 4]]");
      run.cancel();
    }
  }

  @Test
  void aSlowSinkGetsFullListsAlsoBehindAQuickMap() throws Exception {
    run = source.batch(5, INSTANT).map(list -> list).start(this::write);
    trickle(9);
    database.release(3);
    assertThat(take(3)).hasToString("[[0], [1, 2, 3, 4, 5], [6, 7, 8]]");
  }

  @Test
  void listsBehindAStuckKeyHoldUpNoOtherKey() throws Exception {
    run =
        source
            .batch(2, INSTANT)
            .mapByKey(4, list -> list.get(0) < 0, list -> list.get(0) < 0 ? list : write(list))
            .start(written::put);
    events.addAll(Fixtures.upTo(80));
    take(1);
    awaitUntil(events::isEmpty);
    awaitStandstill(threads, new AtomicInteger());
    events.put(-1);
    awaitStandstill(threads, new AtomicInteger());
    assertThat(written).as("once every thread is at rest").isNotEmpty();
    assertThat(take(1)).hasToString("[[-1]]");
  }

  @Test
  void aListGoesOnFillingWhileEveryWorkerOfAKeyedMapIsBusy() throws Exception {
    run = source.batch(20, INSTANT).mapByKey(2, list -> list.get(0), this::write).start(list -> {});
    trickle(5);
    database.release(2);
    assertThat(take(3)).hasToString("[[0], [1], [2, 3, 4]]");
  }

  @Test
  void aListThatWaitsForTheSinkLeavesWhenTheInputEnds() throws Exception {
    run = source.batch(20, INSTANT).start(this::write);
    trickle(3);
    events.close();
    awaitUntil(() -> run.stats().get("sink").enqueued() == 2);
    database.release(2);
    run.await();
    assertThat(written).hasToString("[[0], [1, 2]]");
  }

  @Test
  void aListThatWaitsForTheSinkIsDiscardedAtACancel() throws Exception {
    List<Integer> discarded = new ArrayList<>();
    run = source.onDiscard(discarded::add).batch(20, INSTANT).start(this::write);
    trickle(3);
    run.cancel();
    assertThat(discarded).containsExactly(1, 2);
  }

  @Test
  void aListByWeightEndsBeforeItIsTooHeavyButHasAtLeastOne() throws Exception {
    Pipeline<Integer> weights =
        Pipeline.from(List.of(4, 5, 2, 8, 11, 0, 0, 0, 0, Integer.MAX_VALUE, 1));
    assertThat(weights.batch(3, 10, weight -> weight, AGES).toList())
        .hasToString("[[4, 5], [2, 8], [11], [0, 0, 0], [0], [2147483647], [1]]");
  }

  @Test
  void aListThatHasReachedItsWeightDoesNotLinger() throws Exception {
    run = source.batch(20, 10, weight -> weight, AGES).start(written::put);
    events.addAll(List.of(4, 6, 11));
    assertThat(take(2)).hasToString("[[4, 6], [11]]");
  }

  @Test
  void theElementThatEndsAListByWeightLingersInTheNext() throws Exception {
    run = source.batch(20, 10, weight -> weight, Duration.ofMillis(1)).start(written::put);
    events.addAll(List.of(6, 7));
    assertThat(take(2)).hasToString("[[6], [7]]");
  }

  @Test
  void aNegativeWeightFailsTheRunAndLosesNothing() {
    List<Integer> discarded = new ArrayList<>();
    Pipeline<Integer> weights = Pipeline.from(List.of(1, -7)).onDiscard(discarded::add);
    assertThat(catchThrowable(weights.batch(3, 10, weight -> weight, AGES)::toList))
        .hasMessageContainingAll("Stage batch-1", "-7")
        .hasCauseInstanceOf(IllegalArgumentException.class);
    assertThat(discarded).containsExactlyInAnyOrder(1, -7);
  }

  /** Adds so many events one by one, each when the last has gone as far as it can. */
  private void trickle(int count) throws InterruptedException {
    for (int event = 0; event < count; event++) {
      events.put(event);
      awaitUntil(events::isEmpty);
      awaitStandstill(threads, new AtomicInteger());
    }
  }

  private List<Integer> write(List<Integer> list) throws InterruptedException {
    written.put(list);
    database.acquire();
    return list;
  }

  private List<List<Integer>> take(int count) throws InterruptedException {
    List<List<Integer>> lists = new ArrayList<>();
    while (lists.size() < count) {
      lists.add(written.take());
    }
    return lists;
  }
}
