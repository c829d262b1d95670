package io.millrace.pipeline;

import static io.millrace.pipeline.Fixtures.AGES;
import static io.millrace.pipeline.Fixtures.upTo;
import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.inBackground;
import static io.millrace.testing.Threads.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.BoundedQueue;
import io.millrace.locking.ExpiringQueue;
import io.millrace.ring.RingQueue;
import io.millrace.ring.WaitStrategy;
import io.millrace.routing.Select;
import io.millrace.testing.Background;
import io.millrace.testing.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class FlushTest {
  private static final Duration BRIEF = Duration.ofMillis(5);

  private final BoundedQueue<Integer> jobs = RingQueue.lockFree(1_000);
  private final Queue<Integer> done = new ConcurrentLinkedQueue<>();
  private final Semaphore permits = new Semaphore(0);
  private Pipeline.Handle run;

  @AfterEach
  void stop() {
    run.cancel();
  }

  @Test
  void itCoversWhatIsQueuedAndWhatLingersAndTheRunGoesOn() throws Exception {
    run =
        Pipeline.fromQueue(jobs)
            .linkCapacity(4)
            .filter(job -> job % 2 == 0)
            .batch(7, AGES)
            .batch(3, AGES)
            .start(lists -> lists.forEach(done::addAll));
    for (int round = 1; round <= 20; round++) {
      jobs.addAll(upTo(100));
      assertThat(run.flush(AGES)).isTrue();
      assertThat(done).hasSize(50 * round);
    }
    awaitUntil(() -> flushed(Duration.ZERO));
  }

  @Test
  void aSlowElementIsNotOvertakenInAStageThatKeepsNoOrder() throws Exception {
    run =
        Pipeline.fromQueue(jobs)
            .mapUnordered(3, job -> job == 0 ? pass(job) : job)
            .start(done::add);
    jobs.addAll(upTo(10));
    assertThat(run.flush(BRIEF)).isFalse();
    jobs.addAll(upTo(20).subList(10, 20));
    awaitUntil(() -> done.size() == 19); // After a time-out, the source reads on.
    assertThat(run.flush(BRIEF)).isFalse();
    permits.release();
    assertThat(run.flush(AGES)).isTrue();
    assertThat(done).hasSize(20);
  }

  @Test
  void laterArrivalsDoNotKeepItWaiting() throws Exception {
    jobs.addAll(upTo(500));
    run =
        Pipeline.fromQueue(jobs)
            .linkCapacity(2)
            .start(
                job -> {
                  done.add(job);
                  jobs.add(job + 500); // So the queue is never empty.
                });
    assertThat(run.flush(AGES)).isTrue();
    assertThat(List.copyOf(done)).startsWith(upTo(500).toArray(new Integer[0]));
  }

  @Test
  void elementsThatLeaveTheQueueInAnotherWayAreNotWaitedFor() throws Exception {
    run = Pipeline.fromQueue(jobs).linkCapacity(1).map(this::pass).start(done::add);
    jobs.addAll(upTo(100));
    Background<Boolean> flush = parkedFlush();
    jobs.clear();
    permits.release(100);
    assertThat(flush.result()).isTrue();
  }

  @Test
  void itNeitherWaitsForNorInterruptsAnIterableThatBlocks() throws Exception {
    jobs.addAll(upTo(3));
    AtomicInteger read = new AtomicInteger();
    Iterator<Integer> blocking = jobs.untilEnded().iterator();
    run =
        Pipeline.from(() -> blocking)
            .map(job -> read.incrementAndGet())
            .batch(9, AGES)
            .start(done::addAll);
    awaitUntil(() -> read.get() == 3);
    assertThat(run.flush(AGES)).isTrue();
    assertThat(done).hasSize(3);
    jobs.add(3);
    awaitUntil(() -> read.get() == 4);
  }

  @Test
  void itWaitsForASelectsFunctionWithoutInterruptingIt() throws Exception {
    CompletableFuture<Integer> slow = new CompletableFuture<>();
    jobs.add(1);
    run =
        Pipeline.fromReceiver(
                Select.mapped(jobs, job -> slow.join() + (Thread.interrupted() ? 1 : 0)))
            .start(done::add);
    awaitUntil(jobs::isEmpty);
    assertThat(run.flush(BRIEF)).isFalse();
    slow.complete(7);
    assertThat(run.flush(AGES)).isTrue();
    assertThat(done).containsExactly(7);
  }

  @Test
  void aRunOverASpinningRingSpinsAndStillFlushes() throws Exception {
    BoundedQueue<Integer> spinning = RingQueue.lockFree(4, WaitStrategy.SPIN);
    List<Thread> threads = new ArrayList<>();
    run = Pipeline.fromQueue(spinning).threadFactory(Fixtures.recording(threads)).start(done::add);
    spinning.add(1);
    assertThat(run.flush(AGES)).isTrue();
    for (int look = 0; look < 20; look++) {
      assertThat(run.await(Duration.ofMillis(1))).isFalse();
      assertThat(threads.get(0).getState()).isNotEqualTo(Thread.State.WAITING);
    }
  }

  /**
   * A timed poll gives up if the listener takes over a second, and another element is overdue by
   * then.
   */
  @Test
  @Tag("slow")
  void aPollThatGivesUpBehindASlowListenerDoesNotPassForAnEmptyQueue() throws Exception {
    ExpiringQueue<Integer> expiring =
        ExpiringQueue.fixed(9, Duration.ofNanos(1), expired -> permits.acquireUninterruptibly());
    expiring.add(0);
    run = Pipeline.fromQueue(expiring).start(done::add);
    awaitUntil(permits::hasQueuedThreads);
    expiring.add(1);
    Background<Boolean> flush = parkedFlush();
    assertThat(run.await(Duration.ofMillis(1_050))).isFalse(); // So the first poll gives up.
    permits.release();
    awaitUntil(() -> expiring.stats().evicted() == 2);
    expiring.add(2);
    assertThat(run.await(Duration.ofMillis(1_050)))
        .isFalse(); // So does the one that knows of the flush.
    permits.release();
    awaitUntil(() -> expiring.stats().evicted() == 3 || flush.isDone());
    assertThat(flush.isDone()).isFalse();
    permits.release();
    assertThat(flush.result()).isTrue();
  }

  @Test
  void constantFlushingDoesNotStarveTheSource() throws Exception {
    run = Pipeline.from(upTo(20_000)).map(2, job -> job).batch(50, AGES).start(done::addAll);
    Threads.Action flushing =
        () -> {
          while (!run.await(Duration.ZERO)) {
            assertThat(run.flush(AGES)).isTrue();
          }
        };
    together(flushing, flushing, flushing);
    assertThat(done).hasSize(20_000);
  }

  @Test
  void threadsThatEachInsertAndFlushSharePauses() throws Exception {
    Queue<Integer> leftInSource = new ConcurrentLinkedQueue<>();
    run = Pipeline.fromQueue(jobs).map(this::pass).start(job -> leftInSource.add(jobs.size()));
    List<Background<Boolean>> flushes = new ArrayList<>();
    for (int job = 0; job <= 100; job++) {
      jobs.add(job);
      flushes.add(parkedFlush());
      awaitUntil(permits::hasQueuedThreads);
    }
    permits.release(101);
    assertThat(flushes).allMatch(Background::result);
    assertThat(leftInSource).hasSize(101);
    assertThat(leftInSource.stream().distinct()).as("one for each read").hasSizeLessThan(20);
  }

  @Test
  void aSharedPauseDelaysAFlushByNoMoreElementsThanWereQueued() {
    jobs.add(0);
    run = Pipeline.fromQueue(jobs).start(this::pass);
    awaitUntil(permits::hasQueuedThreads);
    awaitUntil(() -> jobs.stats().consumerWaits() > 0); // The source is between two reads.
    Background<Boolean> first = parkedFlush();
    jobs.addAll(upTo(10));
    Background<Boolean> second = parkedFlush();
    jobs.addAll(upTo(11));
    Background<Boolean> third = parkedFlush();
    permits.release(1 + 10);
    assertThat(List.of(first.result(), second.result())).containsOnly(true);
    assertThat(third.isDone()).isFalse();
    permits.release(11);
    assertThat(third.result()).isTrue();
  }

  @Test
  void aFailureEndsItWithTheRunsException() {
    run = Pipeline.fromQueue(jobs).map(this::pass).map(job -> 1 / job).start(done::add);
    jobs.add(0);
    Background<Boolean> flush = parkedFlush();
    permits.release();
    assertThat(flush.failure())
        .isInstanceOf(PipelineException.class)
        .hasCauseInstanceOf(ArithmeticException.class);
  }

  @Test
  void anInterruptEndsOnlyTheFlushAndACancelEndsTheOthers() {
    run = Pipeline.fromQueue(jobs).start(this::pass);
    jobs.add(0);
    List<Background<Boolean>> flushes =
        Stream.generate(() -> inBackground(() -> run.flush(AGES))).limit(2).toList();
    flushes.forEach(flush -> awaitUntil(flush::isParked));
    flushes.get(0).interrupt();
    assertThat(flushes.get(0).failure()).isInstanceOf(InterruptedException.class);
    run.shutdownNow();
    assertThat(flushes.get(1).failure()).isInstanceOf(CancellationException.class);
  }

  @Test
  void afterAShutdownOrAnEarlyEndItCoversWhatWasRead() throws Exception {
    jobs.addAll(upTo(1_000));
    run = Pipeline.fromQueue(jobs).linkCapacity(2).map(this::pass).start(done::add);
    Background<Boolean> flush = parkedFlush();
    run.shutdown();
    permits.release(1_000);
    assertThat(flush.result()).isTrue();
    assertThat(done.size() + jobs.size()).isEqualTo(1_000);
    done.clear();
    run = Pipeline.fromQueue(jobs).filter(job -> true).limit(3).batch(9, AGES).start(done::addAll);
    assertThat(run.flush(AGES)).isTrue();
    assertThat(done).hasSize(3);
  }

  @Test
  void aRunsOwnThreadMayNotFlush() {
    CompletableFuture<Pipeline.Handle> own = new CompletableFuture<>();
    run = Pipeline.from(upTo(1)).start(job -> own.join().flush(AGES));
    own.complete(run);
    assertThatThrownBy(run::await)
        .cause()
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("flush");
  }

  private Background<Boolean> parkedFlush() {
    Background<Boolean> flush = inBackground(() -> run.flush(AGES));
    awaitUntil(flush::isParked);
    return flush;
  }

  private boolean flushed(Duration timeout) {
    try {
      return run.flush(timeout);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private int pass(int job) throws InterruptedException {
    permits.acquire();
    return job;
  }
}
