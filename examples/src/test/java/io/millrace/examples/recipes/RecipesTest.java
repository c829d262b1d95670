package io.millrace.examples.recipes;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.millrace.BoundedQueue;
import io.millrace.ring.RingQueue;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RecipesTest {
  @Test
  void aMovingAverageForgetsAHugeReadingCompletely() {
    MovingAverage average = new MovingAverage(2);
    assertThat(Stream.of(1.0, 2.0, 4.0).map(average::add)).containsExactly(1.0, 1.5, 3.0);
    new Random(1).doubles(10_000, -1e300, 1e300).forEach(average::add);
    average.add(0.1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> average.add(Double.NaN))
        .withMessageContaining("NaN");
    assertThat(average.add(0.1)).isEqualTo(0.1);
  }

  /** Every later reading would pay for the thousand digits that a tiny one brings. */
  @Test
  void aMovingAverageKeepsNoDigitsOfATinyReadingThatHasLeft() {
    MovingAverage average = new MovingAverage(2);
    Stream.of(1e-300, 1.0, 2.5).forEach(average::add);
    assertThat(average).extracting("sum").hasToString("3.5");
  }

  @Test
  void recentLinesAreWholeAndInOrderWhileOthersWrite() {
    RecentLines log = new RecentLines(50);
    CompletableFuture<?>[] writers =
        Stream.of("a", "b")
            .map(
                writer ->
                    CompletableFuture.runAsync(
                        () -> IntStream.range(10_000, 40_000).forEach(i -> log.append(writer + i))))
            .toArray(CompletableFuture<?>[]::new);
    for (CompletableFuture<Void> all = CompletableFuture.allOf(writers); !all.isDone(); ) {
      List<String> lines = log.snapshot();
      assertThat(lines).hasSizeLessThan(51).doesNotHaveDuplicates();
      assertThat(lines.stream().filter(line -> line.startsWith("a"))).isSorted();
    }
    assertThat(log.snapshot()).hasSize(50).last().asString().endsWith("39999");
    assertThat(log.dropped()).isEqualTo(60_000 - 50);
  }

  @Test
  void aKeyIsNewAgainAfterItsWindowOrAFlood() {
    AtomicLong clock = new AtomicLong();
    Deduplicator<String> keys = new Deduplicator<>(Duration.ofNanos(10), 2, clock::get);
    assertThat(keys.isNew("a")).isTrue();
    clock.set(9);
    assertThat(Stream.of("a", "b").map(keys::isNew)).containsExactly(false, true);
    clock.set(10);
    assertThat(Stream.of("a", "b").map(keys::isNew)).containsExactly(true, false);
    assertThat(Stream.of("c", "a", "b").map(keys::isNew)).containsExactly(true, false, true);
  }

  @Test
  void theLfuCacheDropsTheLeastUsedAndItsHeapStaysSmall() {
    LfuCache<String, Integer> cache = new LfuCache<>(3);
    Stream.of("hot", "old", "young").forEach(key -> cache.put(key, 1));
    IntStream.range(0, 10_000).forEach(i -> cache.get("hot"));
    assertThat(cache.size()).isEqualTo(3);
    cache.put("new", 4);
    cache.put("young", 2);
    cache.put("newer", 5);
    assertThat(Stream.of("hot", "old", "young", "new", "newer").map(cache::get))
        .containsExactly(1, null, 2, null, 5);
  }

  @Test
  void thePriorityExecutorOrdersSubmitAndExecuteAlike() throws Exception {
    List<Integer> ran = new CopyOnWriteArrayList<>();
    PriorityExecutor executor = new PriorityExecutor(1, 4);
    Semaphore gate = new Semaphore(0);
    executor.execute(gate::acquireUninterruptibly);
    executor.execute(new Task(3, ran));
    Future<?> runnable = executor.submit((Runnable) new Task(2, ran));
    Future<Integer> callable = executor.submit((Callable<Integer>) new Task(-1, ran));
    Future<Boolean> plain = executor.submit(() -> ran.add(0));
    assertThrows(RejectedExecutionException.class, () -> executor.execute(new Task(9, ran)));
    gate.release();
    executor.shutdown();
    assertThat(executor.awaitTermination(1, MINUTES)).isTrue();
    assertThat(ran).containsExactly(-1, 0, 2, 3);
    assertThat(Arrays.asList(runnable.get(), callable.get(), plain.get()))
        .containsExactly(null, -1, true);
  }

  private record Task(int priority, List<Integer> ran)
      implements Runnable, Callable<Integer>, PriorityExecutor.Prioritized {
    @Override
    public void run() {
      ran.add(priority);
    }

    @Override
    public Integer call() {
      run();
      return priority;
    }
  }

  @Test
  void onlyTheRightWayOfClosingReportsAFailure() throws Exception {
    RuntimeException cause = new IllegalStateException();
    Iterable<Integer> failing =
        () -> {
          throw cause;
        };
    BoundedQueue<Integer> misled = RingQueue.lockFree(1);
    ClosingOnFailure.wrong(failing, misled);
    assertThatThrownBy(misled::take).hasNoCause();
    BoundedQueue<Integer> told = RingQueue.lockFree(1);
    assertThatThrownBy(() -> ClosingOnFailure.right(failing, told)).isSameAs(cause);
    assertThatThrownBy(told::take).hasCause(cause);
  }
}
