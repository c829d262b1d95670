package io.millrace.benchmarks;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.millrace.benchmarks.harness.CostProfiler;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.NewerJdk;
import io.millrace.pipeline.Pipeline;
import io.millrace.ring.RingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * Workers with nothing to do: an ordered map's, or a ThreadPoolExecutor's. The result is the CPU
 * time that {@link CostProfiler} reports for a second of that. Virtual threads need JDK 21.
 */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class IdleWorkers extends Defaults {
  @Param({"millrace-pipeline", "executor"})
  public String queue;

  @Param("10000")
  public int workers;

  @Param("true")
  public boolean virtual;

  /** Keeps the workers alive. Nothing stops them, since JMH would count that in the last second. */
  public Object running;

  @Setup
  public void start() throws ReflectiveOperationException {
    ThreadFactory threads = virtual ? NewerJdk.virtualThreads() : IdleWorkers::daemon;
    running =
        switch (queue) {
          case "millrace-pipeline" -> startPipeline(threads);
          case "executor" -> startPool(threads);
          default -> throw new IllegalArgumentException("No such contender: " + queue);
        };
  }

  @Benchmark
  public void oneSecond() throws InterruptedException {
    SECONDS.sleep(1);
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    return thread;
  }

  private Pipeline.Handle startPipeline(ThreadFactory threads) {
    return Pipeline.fromQueue(RingQueue.mpmc(1))
        .threadFactory(threads)
        .map(workers, element -> element)
        .start(element -> {});
  }

  private ThreadPoolExecutor startPool(ThreadFactory threads) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(workers, workers, 0, SECONDS, new LinkedBlockingQueue<>(), threads);
    pool.prestartAllCoreThreads();
    return pool;
  }
}
