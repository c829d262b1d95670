package io.millrace.benchmarks;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.millrace.benchmarks.harness.Crew;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Queues;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.LongAdder;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Tiny tasks through a ThreadPoolExecutor. A submitter that finds the queue full waits for room.
 */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class ExecutorTasks extends Defaults {
  @Param({"millrace-lockFree", "millrace-mpmc", "ArrayBlockingQueue"})
  public String queue;

  @Param("1024")
  public int capacity;

  @Param("2")
  public int producers;

  @Param("2")
  public int consumers;

  private final LongAdder sumOfTasksRun = new LongAdder();
  private ThreadPoolExecutor executor;
  private Crew crew;

  @Setup
  public void start() throws ReflectiveOperationException {
    crew = new Crew(producers, 1, false);
    BlockingQueue<Runnable> tasks = Queues.blocking(queue, capacity);
    executor = new ThreadPoolExecutor(consumers, consumers, 0, SECONDS, tasks, this::waitForRoom);
    executor.prestartAllCoreThreads();
    Queues.tenured(executor);
  }

  @TearDown
  public void stop() {
    crew.close();
    executor.shutdownNow();
  }

  @Benchmark
  @OperationsPerInvocation(Crew.MESSAGES)
  public void tasks() throws Exception {
    crew.round(Crew.MESSAGES, this::submit, messages -> 0);
    Crew.awaitBacklog(sumOfTasksRun, Crew.MESSAGES);
  }

  private long submit(int count) {
    for (int i = 0; i < count; i++) {
      executor.execute(() -> sumOfTasksRun.add(1));
    }
    return 0;
  }

  private void waitForRoom(Runnable task, ThreadPoolExecutor pool) {
    try {
      pool.getQueue().put(task);
    } catch (InterruptedException interrupt) {
      Thread.currentThread().interrupt();
      throw new RejectedExecutionException(interrupt);
    }
  }
}
