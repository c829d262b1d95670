package io.millrace.examples.hosts;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.QueueClosedException;
import io.millrace.ring.RingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Shows the two ways to misuse a pool's queue that docs/hosts.md warns of. */
class ExecutorTrapsTest {
  private static final int MOST_THREADS = 20;

  @Test
  void evenAPoolOfOneWorkerHasASecondConsumer() throws Exception {
    ThreadPoolExecutor pool =
        ExecutorOnRing.create(1, 2, new ThreadPoolExecutor.DiscardOldestPolicy());
    RingQueue<?> ring = (RingQueue<?>) pool.getQueue();
    CompletableFuture<Void> resumed = new CompletableFuture<>();
    Runnable task = () -> {};
    pool.execute(resumed::join); // Goes straight to the worker, so every removal below is ours.
    try {
      pool.execute(task);
      pool.execute(task);
      pool.execute(task);
      assertThat(ring.stats().dequeued()).as("after discarding").isEqualTo(1);
      pool.remove(task);
      assertThat(ring.stats().dequeued()).as("after remove").isEqualTo(2);
      pool.shutdownNow();
      assertThat(ring.stats().dequeued()).as("after shutdownNow").isEqualTo(3);
    } finally {
      resumed.complete(null);
      pool.shutdown();
    }
    assertThat(pool.awaitTermination(1, MINUTES)).isTrue();
  }

  @Test
  void closingALivePoolsQueueKillsEveryWorkerThatReplacesTheLast() throws Exception {
    BlockingQueue<Throwable> deaths = new LinkedBlockingQueue<>();
    AtomicInteger threads = new AtomicInteger();
    ThreadFactory rationed =
        worker -> {
          Thread thread = new Thread(worker);
          thread.setUncaughtExceptionHandler((dead, cause) -> deaths.add(cause));
          return threads.incrementAndGet() <= MOST_THREADS ? thread : null;
        };
    RingQueue<Runnable> ring = RingQueue.lockFree(1);
    ThreadPoolExecutor pool = new ThreadPoolExecutor(1, 1, 0, SECONDS, ring, rationed);
    pool.prestartCoreThread();

    ring.close();

    for (int death = 0; death < MOST_THREADS; death++) {
      assertThat(deaths.take()).isInstanceOf(QueueClosedException.class);
    }
    pool.shutdown();
    assertThat(pool.awaitTermination(1, MINUTES)).isTrue();
  }
}
