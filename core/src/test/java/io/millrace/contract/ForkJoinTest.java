package io.millrace.contract;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.callable;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.BoundedQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** A pool whose every thread waits on a queue must still run the task that releases them. */
class ForkJoinTest extends Contract {
  @Test
  void aWaitingConsumerLetsThePoolAddAThread() throws Exception {
    List<Function<BoundedQueue<Integer>, Callable<Object>>> removals =
        List.of(
            queue -> queue::take,
            queue -> () -> queue.takeBatch(new ArrayList<>(), 2),
            queue -> callable(() -> queue.consume(element -> queue.close())));
    for (Function<BoundedQueue<Integer>, Callable<Object>> removal : removals) {
      BoundedQueue<Integer> queue = empty(1);
      runBehind(queue, removal.apply(queue), () -> queue.add(1), new ForkJoinPool(1));
    }
  }

  @Test
  void aWaitingProducerLetsThePoolAddAThread() throws Exception {
    BoundedQueue<Integer> queue = queue(1, 1);
    runBehind(queue, callable(() -> queue.put(2)), queue::poll, new ForkJoinPool(1));
    runBehind(queue, callable(() -> queue.putAll(List.of(3))), queue::poll, new ForkJoinPool(1));
    assertThat(queue).containsExactly(3);
  }

  @Test
  void aPoolThatMayNotGrowJustWaits() throws Exception {
    ForkJoinPool fixed =
        new ForkJoinPool(
            1,
            ForkJoinPool.defaultForkJoinWorkerThreadFactory,
            null,
            false,
            1,
            1,
            1,
            null,
            1,
            MINUTES);
    try {
      BoundedQueue<Integer> queue = empty(1);
      Future<Integer> consumer = fixed.submit(queue::take);
      awaitUntil(() -> queue.stats().consumerWaits() == 1);
      queue.add(1);
      assertThat(consumer.get()).isEqualTo(1);
    } finally {
      fixed.shutdownNow();
    }
  }

  private static void runBehind(
      BoundedQueue<?> queue, Callable<Object> waiter, Callable<Object> release, ForkJoinPool pool)
      throws Exception {
    try {
      long before = queue.stats().consumerWaits() + queue.stats().producerWaits();
      Future<Object> waiting = pool.submit(waiter);
      awaitUntil(() -> queue.stats().consumerWaits() + queue.stats().producerWaits() > before);
      Future<Object> releasing = pool.submit(release);
      awaitUntil(() -> waiting.isDone() && releasing.isDone());
      assertThat(waiting.get()).isNotNull();
    } finally {
      pool.shutdownNow();
    }
  }
}
