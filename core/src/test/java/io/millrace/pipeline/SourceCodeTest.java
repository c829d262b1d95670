package io.millrace.pipeline;

import static io.millrace.testing.Threads.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.BoundedQueue;
import io.millrace.Receiver;
import io.millrace.locking.ExpiringQueue;
import io.millrace.ring.RingQueue;
import io.millrace.routing.Select;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Sources whose reads run the user's code: a select's function, or an expiring queue's listener.
 */
class SourceCodeTest {
  private final BoundedQueue<Integer> jobs = RingQueue.lockFree(1_000);
  private final List<Integer> done = new CopyOnWriteArrayList<>();
  private final CountDownLatch blocked = new CountDownLatch(1);

  @Test
  void aShutdownDuringABlockedFunctionDeliversWhatWasRead() throws Exception {
    jobs.addAll(Fixtures.upTo(1_000));
    Pipeline.Handle run =
        Pipeline.fromReceiver(Select.mapped(jobs, job -> job == 5 ? block() : job))
            .batch(9, Fixtures.AGES)
            .start(done::addAll);
    blocked.await();
    run.shutdown();
    run.await();
    assertThat(done).isEqualTo(Fixtures.upTo(5));
    assertThat(jobs).hasSize(994);
  }

  @Test
  void aShutdownDuringABlockedListenerDeliversWhatWasRead() throws Exception {
    ExpiringQueue<Integer> expiring = ExpiringQueue.fixed(9, Duration.ofNanos(1), job -> block());
    jobs.addAll(Fixtures.upTo(5));
    expiring.add(5);
    Pipeline.Handle run =
        Pipeline.fromReceiver(Select.firstOf(List.of(jobs, expiring)))
            .batch(9, Fixtures.AGES)
            .start(done::addAll);
    blocked.await();
    run.shutdown();
    run.await();
    assertThat(done).isEqualTo(Fixtures.upTo(5));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aListenerThatSwallowsTheInterruptDoesNotKeepTheRunGoing(boolean cancel) throws Exception {
    ExpiringQueue<Integer> expiring =
        ExpiringQueue.fixed(
            9,
            Duration.ofNanos(1),
            job -> assertThatThrownBy(this::block).hasCauseInstanceOf(InterruptedException.class));
    expiring.add(0);
    Pipeline.Handle run = Pipeline.fromQueue(expiring).start(done::add);
    blocked.await();
    if (cancel) {
      run.cancel();
      assertThatThrownBy(run::await).isInstanceOf(CancellationException.class);
    } else {
      run.shutdown();
      assertThat(run.await(Fixtures.AGES)).isTrue();
    }
  }

  @Test
  void anEarlyEndDoesNotInterruptTheFunctionAtOnce() throws Exception {
    jobs.addAll(Fixtures.upTo(2));
    CompletableFuture<Long> interruptedAt = new CompletableFuture<>();
    CompletableFuture<Long> cutAfter = new CompletableFuture<>();
    Receiver<Integer> source =
        Select.mapped(
            jobs,
            job -> {
              try {
                return job == 0 ? job : block();
              } finally {
                if (job > 0) {
                  interruptedAt.complete(System.nanoTime());
                }
              }
            });
    Pipeline.fromReceiver(source)
        .filter(
            job -> {
              blocked.await();
              return cutAfter.complete(System.nanoTime());
            })
        .limit(1)
        .forEach(job -> interruptedAt.get());
    assertThat(Duration.ofNanos(interruptedAt.get() - cutAfter.get()))
        .isGreaterThan(Duration.ofMillis(900));
  }

  @Test
  void aCancelDuringTheFunctionTakesNoFurtherJob() {
    jobs.addAll(Fixtures.upTo(1_000));
    CompletableFuture<Pipeline.Handle> run = new CompletableFuture<>();
    Receiver<Integer> source =
        Select.mapped(
            jobs,
            job -> {
              if (job == 2) {
                run.join().shutdownNow();
                Thread.interrupted(); // Code that swallows the interrupt must not matter.
              }
              return job;
            });
    run.complete(Pipeline.fromReceiver(source).start(done::add));
    assertThatThrownBy(run.join()::await).isInstanceOf(CancellationException.class);
    assertThat(jobs).hasSize(997);
  }

  @Test
  void eachResultOfTheFunctionIsPassedOnBeforeTheNextIsMade() throws Exception {
    jobs.addAll(Fixtures.upTo(5));
    jobs.close();
    Receiver<Integer> source =
        Select.mapped(
            jobs,
            job -> {
              awaitUntil(() -> done.size() == job);
              return job;
            });
    Pipeline.fromReceiver(source).forEach(done::add);
    assertThat(done).hasSize(5);
  }

  @Test
  void aFunctionThatThrowsWithoutAShutdownFailsTheRun() {
    jobs.add(0);
    assertThatThrownBy(Pipeline.fromReceiver(Select.mapped(jobs, job -> 1 / job))::toList)
        .hasCauseInstanceOf(ArithmeticException.class);
  }

  private int block() {
    blocked.countDown();
    try {
      return Fixtures.untilInterrupted();
    } catch (InterruptedException interrupt) {
      throw new IllegalStateException(interrupt);
    }
  }
}
