package io.millrace.pipeline;

import static io.millrace.pipeline.Fixtures.AGES;
import static io.millrace.pipeline.Fixtures.counting;
import static io.millrace.pipeline.Fixtures.recording;
import static io.millrace.pipeline.Fixtures.untilInterrupted;
import static io.millrace.pipeline.Fixtures.upTo;
import static io.millrace.testing.Threads.awaitUntil;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.millrace.BoundedQueue;
import io.millrace.ring.RingQueue;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code limit} and {@code takeWhile}. */
class EarlyEndTest {
  @Test
  void theStagesBeforeStopAndThoseAfterFinish() throws Exception {
    Pipeline<Integer> many = Pipeline.from(upTo(100_000)).map(3, x -> x);
    for (Pipeline<Integer> five : List.of(many.limit(5), many.takeWhile(x -> x < 5))) {
      assertThat(five.map(2, x -> x).batch(2, AGES).toList()).hasToString("[[0, 1], [2, 3], [4]]");
    }
  }

  @Test
  void aLimitEndsWithItsLastElement() throws Exception {
    BoundedQueue<Integer> source = RingQueue.mpmc(4);
    source.addAll(upTo(3));
    assertThat(Pipeline.fromQueue(source).limit(3).toList()).isEqualTo(upTo(3));
    assertThat(source.isClosed()).isFalse();
  }

  @Test
  void aSourceIsNotReadPastALimitWhileCountAndOrderAreKept() throws Exception {
    List<UnaryOperator<Pipeline<Integer>>> twoOf =
        List.of(
            jobs -> jobs.limit(2),
            jobs -> jobs.map(x -> x).map(3, x -> x).mapUnordered(1, x -> x).named("a").limit(2),
            jobs -> jobs.limit(4).takeWhile(x -> true).limit(2).limit(3),
            jobs -> jobs.limit(2).filter(x -> true).limit(4));
    for (UnaryOperator<Pipeline<Integer>> stages : twoOf) {
      BoundedQueue<Integer> jobs = RingQueue.mpmc(5);
      jobs.addAll(upTo(5));
      Iterator<Integer> rest = upTo(5).iterator();
      AtomicInteger read = new AtomicInteger();
      for (Pipeline<Integer> source :
          List.of(
              Pipeline.fromQueue(jobs),
              Pipeline.from(() -> rest),
              Pipeline.fromStream(Stream.generate(read::getAndIncrement)))) {
        assertThat(stages.apply(source).toList()).containsExactly(0, 1);
      }
      assertThat(jobs).containsExactly(2, 3, 4);
      assertThat(rest.next()).isEqualTo(2);
      assertThat(read).hasValue(2);
    }
  }

  @Test
  void aSourceIsNotEvenAskedWhetherItHasMore() throws Exception {
    Supplier<Stream<Long>> justZero = () -> Stream.iterate(0L, i -> i + 1).filter(i -> i < 1);
    assertThat(Pipeline.fromStream(justZero.get()).limit(1).toList()).containsExactly(0L);
    assertThat(Pipeline.from(() -> justZero.get().iterator()).limit(1).toList())
        .containsExactly(0L);
  }

  @Test
  void aLimitAfterOtherStagesStillGetsItsCount() throws Exception {
    assertThat(counting().filter(x -> x > 6).limit(2).toList()).containsExactly(7, 8);
    Pipeline<Integer> race = counting().mapUnordered(2, x -> x == 0 ? untilInterrupted() : x);
    assertThat(race.limit(1).toList()).containsExactly(1);
  }

  @Test
  void aLimitOfZeroReadsNothingAndAHugeOneEverything() throws Exception {
    AtomicInteger read = new AtomicInteger();
    assertThat(counting(read).map(2, x -> x).limit(0).toList()).isEmpty();
    assertThat(read).hasValue(0);
    assertThat(Pipeline.from(upTo(3)).limit(Long.MAX_VALUE).toList()).isEqualTo(upTo(3));
  }

  @Test
  void whatAStageThrowsOnBeingCutOffIsNoFailure() throws Exception {
    CountDownLatch blocked = new CountDownLatch(1);
    Pipeline<Integer> pipeline =
        counting()
            .map(
                x -> {
                  if (x == 1) {
                    blocked.countDown();
                    assertThrows(InterruptedException.class, Fixtures::untilInterrupted);
                    throw new InterruptedIOException();
                  }
                  return x;
                })
            .takeWhile(
                x -> {
                  blocked.await();
                  return false;
                });
    assertThat(pipeline.toList()).isEmpty();
  }

  @Test
  void aChannelThatLaterStagesShareStaysOpenForThem(@TempDir Path folder) throws Exception {
    try (FileChannel shared = FileChannel.open(Files.write(folder.resolve("data"), new byte[7]))) {
      CountDownLatch pastTheLimit = new CountDownLatch(1);
      Semaphore cutOff = new Semaphore(0);
      CompletableFuture<Void> used = new CompletableFuture<>();
      Pipeline<Long> sizes =
          counting()
              .map(
                  x -> {
                    if (x == 1) {
                      pastTheLimit.countDown();
                      cutOff.acquireUninterruptibly();
                      try {
                        shared.size();
                      } finally {
                        used.complete(null);
                      }
                    }
                    return x;
                  })
              .filter(x -> pastTheLimit.await(1, DAYS))
              .limit(1)
              .map(
                  x -> {
                    cutOff.release();
                    used.get();
                    return shared.size();
                  });
      assertThat(sizes.toList()).containsExactly(7L);
    }
  }

  @Test
  void aLaterStageGetsWhatAThreadThatWasCutOffIsHolding() throws Exception {
    Semaphore connection = new Semaphore(1);
    Pipeline<Integer> pipeline =
        counting()
            .mapUnordered(
                2,
                x -> {
                  if (x == 0) {
                    awaitUntil(() -> connection.availablePermits() == 0);
                    return x;
                  }
                  connection.acquire();
                  try {
                    return untilInterrupted();
                  } finally {
                    connection.release();
                  }
                })
            .limit(1)
            .map(x -> connection.tryAcquire(1, DAYS) ? x : -1);
    assertThat(pipeline.toList()).containsExactly(0);
  }

  @Test
  void aSourceQueueIsLeftAloneFromTheEarlyEndOn() throws Exception {
    BoundedQueue<Integer> jobs = RingQueue.mpmc(2);
    jobs.add(0);
    List<Thread> threads = new ArrayList<>();
    Pipeline.fromQueue(jobs)
        .threadFactory(recording(threads))
        .filter(
            x -> {
              awaitUntil(() -> threads.get(0).getState() == Thread.State.WAITING);
              return true;
            })
        .limit(1)
        .forEach(
            x -> {
              jobs.add(1);
              assertThat(new CountDownLatch(1).await(20, MILLISECONDS)).isFalse();
            });
    assertThat(jobs).containsExactly(1);
  }

  @Test
  void theStagesAfterAnEarlyEndCanStillFail() {
    Pipeline<Integer> pipeline = counting().limit(2).batch(5, AGES).map(list -> list.get(2));
    assertThat(assertThrows(PipelineException.class, pipeline::toList).stage()).isEqualTo("map-3");
  }

  @Test
  void aFunctionIsInterruptedThoughADiscardHandlerWaitsForItsLock() throws Exception {
    Semaphore lock = new Semaphore(1);
    Pipeline<Integer> pipeline =
        counting()
            .filter(
                x -> {
                  if (x == 1) {
                    lock.acquire();
                    try {
                      untilInterrupted();
                    } finally {
                      lock.release();
                    }
                  }
                  return true;
                })
            .onDiscard(
                x -> {
                  lock.acquire();
                  lock.release();
                })
            .takeWhile(
                x -> {
                  awaitUntil(() -> lock.availablePermits() == 0);
                  return false;
                });
    assertThat(pipeline.toList()).isEmpty();
  }

  @Test
  void aSlowDiscardHandlerDoesNotDelayTheLastList() throws Exception {
    for (boolean byLimit : List.of(true, false)) {
      CountDownLatch delivered = new CountDownLatch(1);
      AtomicInteger read = new AtomicInteger();
      Pipeline<Integer> source =
          counting(read)
              .filter(
                  x -> {
                    awaitUntil(() -> read.get() > 9);
                    return true;
                  })
              .onDiscard(x -> delivered.await());
      (byLimit ? source.limit(2) : source.takeWhile(x -> x < 2))
          .batch(5, AGES)
          .forEach(list -> delivered.countDown());
      assertThat(delivered.getCount()).isZero();
    }
  }

  @Test
  void aSourceThatFailsBeyondTheEndDoesNotFailTheRun() throws Exception {
    BoundedQueue<Integer> failed = RingQueue.lockFree(10);
    failed.addAll(upTo(10));
    failed.close(new IOException());
    List<Thread> threads = new ArrayList<>();
    Pipeline<Integer> firstTwo =
        Pipeline.fromQueue(failed)
            .threadFactory(recording(threads))
            .takeWhile(
                x -> {
                  threads.get(0).join(); // So the source has met the failure.
                  return x < 2;
                });
    assertThat(firstTwo.toList()).containsExactly(0, 1);
  }
}
