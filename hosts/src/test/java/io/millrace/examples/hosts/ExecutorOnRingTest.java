package io.millrace.examples.hosts;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** An overloaded pool behaves on a ring exactly as on an ArrayBlockingQueue. */
class ExecutorOnRingTest {
  private static final int BACKLOG = 5;

  static Stream<Arguments> policies() {
    return Stream.of(
            new ThreadPoolExecutor.AbortPolicy(),
            new ThreadPoolExecutor.CallerRunsPolicy(),
            new ThreadPoolExecutor.DiscardPolicy(),
            new ThreadPoolExecutor.DiscardOldestPolicy())
        .flatMap(policy -> Stream.of(Arguments.of(policy, false), Arguments.of(policy, true)));
  }

  @ParameterizedTest
  @MethodSource("policies")
  void overloadPurgeRemoveAndShutdownGiveTheSameStory(RejectedExecutionHandler policy, boolean now)
      throws Exception {
    List<String> expected =
        story(
            new ThreadPoolExecutor(1, 1, 0, SECONDS, new ArrayBlockingQueue<>(BACKLOG), policy),
            now);
    assertThat(story(ExecutorOnRing.create(1, BACKLOG, policy), now))
        .isEqualTo(expected)
        .contains("room 3", "terminated true");
  }

  @Test
  void underSustainedOverloadEveryTaskRunsOnce() throws Exception {
    ThreadPoolExecutor pool =
        ExecutorOnRing.create(4, BACKLOG, new ThreadPoolExecutor.CallerRunsPolicy());
    Queue<Integer> ran = new ConcurrentLinkedQueue<>();
    IntStream.range(0, 50_000).parallel().forEach(i -> pool.execute(() -> ran.add(i)));
    pool.shutdown();
    assertThat(pool.awaitTermination(1, MINUTES)).isTrue();
    assertThat(ran.stream().sorted().toList())
        .isEqualTo(IntStream.range(0, 50_000).boxed().toList());
  }

  private static List<String> story(ThreadPoolExecutor pool, boolean shutdownNow)
      throws InterruptedException {
    List<String> story = new CopyOnWriteArrayList<>();
    List<FutureTask<Boolean>> tasks =
        IntStream.range(0, 12)
            .mapToObj(i -> new FutureTask<>(() -> story.add("ran " + i)))
            .toList();
    Semaphore gate = new Semaphore(0);
    pool.execute(gate::acquireUninterruptibly);
    tasks.subList(0, 8).forEach(task -> execute(pool, task, story));
    tasks.get(3).cancel(false);
    tasks.get(4).cancel(false);
    pool.purge();
    story.add("removed " + pool.remove(List.copyOf(pool.getQueue()).get(1)));
    story.add("room " + pool.getQueue().remainingCapacity());
    tasks.subList(8, 12).forEach(task -> execute(pool, task, story));
    if (shutdownNow) {
      pool.shutdownNow().forEach(task -> story.add("never ran " + tasks.indexOf(task)));
    } else {
      pool.shutdown();
    }
    gate.release();
    story.add("terminated " + pool.awaitTermination(1, MINUTES));
    return story;
  }

  private static void execute(ThreadPoolExecutor pool, Runnable task, List<String> story) {
    try {
      pool.execute(task);
    } catch (RejectedExecutionException rejected) {
      story.add("rejected");
    }
  }

  @Test
  void itsThreadsCanBeAllowedToTimeOut() throws Exception {
    ThreadPoolExecutor idle = ExecutorOnRing.create(1, 1, new ThreadPoolExecutor.AbortPolicy());
    idle.allowCoreThreadTimeOut(true);
    assertThat(idle.submit(() -> "ran").get()).isEqualTo("ran");
    idle.shutdown();
  }
}
