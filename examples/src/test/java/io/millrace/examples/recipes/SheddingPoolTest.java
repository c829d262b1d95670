package io.millrace.examples.recipes;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.locking.ExpiringQueue;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SheddingPoolTest {
  private static final Duration PATIENCE = ofSeconds(30);
  private static final Duration BRIEF = ofMillis(1);

  private final CompletableFuture<String> release = new CompletableFuture<>();
  private final AtomicInteger runs = new AtomicInteger();

  @Test
  void aTaskThatIsShedFailsWhileTheWorkerIsStillBusy() throws Exception {
    SheddingPool pool = busyPool(9, BRIEF);
    Future<Integer> stale = pool.submit(runs::incrementAndGet);
    letPass(BRIEF);
    assertThat(pool.submit(() -> "next")).isNotDone();
    assertThat(stale).isDone();
    assertRejected(stale, "The task waited too long");
    finish(pool);
    assertThat(runs).hasValue(0);
  }

  /** The worker finds the queue not empty, calls take, and sees everything in it expire. */
  @Test
  void itTerminatesThoughItsWholeBacklogExpiresAfterTheShutdown() throws Exception {
    SheddingPool pool = busyPool(9, BRIEF);
    List<Future<?>> stale = List.of(pool.submit(() -> 1), pool.submit(() -> 2));
    letPass(BRIEF);
    finish(pool);
    stale.forEach(future -> assertRejected(future, "The task waited too long"));
  }

  @Test
  void aShutdownDoesNotInterruptWhatIsChainedToAShedTask() throws Exception {
    SheddingPool pool = busyPool(9, Duration.ofMillis(20));
    List<CompletableFuture<Boolean>> interrupted =
        Stream.generate(() -> pool.submit(() -> false))
            .map(future -> future.exceptionally(shed -> Thread.currentThread().isInterrupted()))
            .limit(4)
            .toList();
    letPass(Duration.ofMillis(20));
    finish(pool);
    assertThat(interrupted).map(CompletableFuture::join).containsOnly(false);
  }

  @Test
  void aShutdownThatRacesTheFirstTasksStrandsNone() throws Exception {
    for (int round = 0; round < 200; round++) {
      SheddingPool pool = new SheddingPool(1, 20, ofNanos(50_000), ofNanos(5_000));
      Supplier<List<CompletableFuture<Integer>>> submitting =
          () -> Stream.generate(() -> pool.submit(() -> 1)).limit(30).toList();
      var first = CompletableFuture.supplyAsync(submitting);
      var second = CompletableFuture.supplyAsync(submitting);
      finish(pool);
      // Each submitter may be running the listener for the other's tasks, so wait for both.
      CompletableFuture.allOf(first, second).join();
      assertThat(first.join()).allMatch(Future::isDone);
      assertThat(second.join()).allMatch(Future::isDone);
    }
  }

  /** The advice in docs/overload.md. */
  @Test
  void anExecutorWhoseThreadsTimeOutTerminatesToo() throws Exception {
    ExpiringQueue<Runnable> queue = ExpiringQueue.fixed(9, BRIEF, task -> {});
    ThreadPoolExecutor pool = new ThreadPoolExecutor(1, 1, 10, MILLISECONDS, queue);
    pool.allowCoreThreadTimeOut(true);
    pool.execute(release::join);
    pool.execute(runs::incrementAndGet);
    letPass(BRIEF);
    pool.shutdown();
    release.complete("done");
    assertThat(pool.awaitTermination(PATIENCE.toSeconds(), SECONDS)).isTrue();
    assertThat(runs).hasValue(0);
  }

  @Test
  void everyOtherOutcomeReachesTheFutureToo() throws Exception {
    SheddingPool pool = busyPool(3, ofDays(1));
    Future<Integer> done = pool.submit(() -> 7);
    Future<Integer> failed =
        pool.submit(
            () -> {
              throw new IOException();
            });
    assertThat(pool.submit(runs::incrementAndGet).cancel(false)).isTrue();
    assertRejected(pool.submit(() -> 0), "The backlog is full");
    finish(pool);
    assertRejected(pool.submit(() -> 0), "The pool is shut down");
    assertThat(done.get()).isEqualTo(7);
    assertThatThrownBy(failed::get).hasCauseInstanceOf(IOException.class);
    assertThat(runs).hasValue(0);
  }

  @Test
  void underLoadEveryFutureEndsAndThePoolTerminates() throws Exception {
    for (int round = 0; round < 20; round++) {
      runs.set(0);
      SheddingPool pool = new SheddingPool(3, 100, ofNanos(200_000), ofNanos(20_000));
      List<CompletableFuture<Integer>> futures =
          Stream.generate(() -> pool.submit(runs::incrementAndGet)).limit(500).toList();
      finish(pool);
      assertThat(futures).allMatch(Future::isDone);
      assertThat(futures).filteredOn(f -> !f.isCompletedExceptionally()).hasSize(runs.get());
    }
  }

  /** Returns once a task holds the only worker. Earlier tries may be shed on a busy machine. */
  private SheddingPool busyPool(int backlog, Duration maxWait) {
    SheddingPool pool = new SheddingPool(1, backlog, maxWait, maxWait);
    CompletableFuture<String> started = new CompletableFuture<>();
    while (!started.isDone()) {
      CompletableFuture<String> holder =
          pool.submit(() -> started.complete("started") ? release.get() : "");
      CompletableFuture.anyOf(started, holder.exceptionally(shed -> "")).join();
    }
    return pool;
  }

  private void finish(SheddingPool pool) throws InterruptedException {
    pool.shutdown();
    release.complete("done");
    assertThat(pool.awaitTermination(PATIENCE)).isTrue();
  }

  private static void letPass(Duration time) {
    for (long start = System.nanoTime(); System.nanoTime() - start <= time.toNanos(); ) {
      LockSupport.parkNanos(time.toNanos());
    }
  }

  private static void assertRejected(Future<?> future, String reason) {
    assertThatThrownBy(future::get)
        .cause()
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessage(reason);
  }
}
