package io.millrace.ring;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.runInBackground;
import static java.lang.Thread.State.WAITING;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.millrace.BoundedQueue;
import io.millrace.testing.Background;
import io.millrace.testing.Kind;
import io.millrace.testing.Threads.Action;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What waiting on a ring costs the rest of the machine. */
class WaitingTest {
  private static final int SAMPLES = 300;

  /** On a busy machine, a yield gives away a time slice that no wake-up can cut short. */
  @Test
  void aThreadThatMayParkNeverYields() {
    assertNeverSeen(
        "Thread.yield",
        () -> RingQueue.mpmc(1).poll(40, MICROSECONDS),
        () -> RingQueue.mpmc(1, WaitStrategy.SPIN).poll(40, MICROSECONDS));
  }

  @ParameterizedTest
  @EnumSource(names = {"SPSC", "MPMC", "LOCK_FREE"})
  void onlyCallsThatMayBlockPace(Kind kind) {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1);
    BoundedQueue<Integer> ring = kind.create(1024, WaitStrategy.ADAPTIVE);
    BoundedQueue<Integer> control = kind.create(1024, WaitStrategy.ADAPTIVE);
    assertNeverSeen(
        "BatchingBackoff",
        () -> {
          ring.offer(1);
          ring.poll();
          ring.offerAll(List.of(2));
          ring.drainTo(new ArrayDeque<>());
        },
        () -> {
          control.put(1);
          control.take();
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aThreadThatWaitsForASingleSideKeepsWatchAndThenRests(boolean producing) {
    // A thread that is held up for the whole watch has none left to keep, so ask until one does.
    awaitUntil(() -> parksUntilAtRest(producing) > 1);
  }

  private static long parksUntilAtRest(boolean producing) {
    RingQueue<Integer> ring = producing ? RingQueue.mpsc(1) : RingQueue.spmc(1);
    Background<Object> waiter =
        runInBackground(producing ? () -> ring.putAll(List.of(1, 2)) : ring::take);
    awaitUntil(() -> waiter.thread().getState() == WAITING);
    ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(waiter.thread().getId());
    assertThat(producing ? ring.poll() != null : ring.offer(1)).isTrue();
    waiter.result();
    return info.getWaitedCount();
  }

  /**
   * Samples the stack of a thread that repeats the work. The control shows that we would see it.
   */
  private static void assertNeverSeen(String frame, Action work, Action control) {
    Background<Object> seen = repeat(control);
    awaitUntil(() -> isIn(frame, seen));
    seen.interrupt();

    AtomicInteger rounds = new AtomicInteger();
    Background<Object> unseen =
        repeat(
            () -> {
              work.run();
              rounds.incrementAndGet();
            });
    try {
      for (int sample = 0; sample < SAMPLES; sample++) {
        int before = rounds.get();
        awaitUntil(() -> rounds.get() != before);
        assertThat(isIn(frame, unseen)).as("caught in " + frame).isFalse();
      }
    } finally {
      unseen.interrupt();
    }
  }

  private static Background<Object> repeat(Action work) {
    return runInBackground(
        () -> {
          while (!Thread.interrupted()) {
            work.run();
          }
        });
  }

  private static boolean isIn(String frame, Background<?> worker) {
    return Arrays.toString(worker.thread().getStackTrace()).contains(frame);
  }
}
