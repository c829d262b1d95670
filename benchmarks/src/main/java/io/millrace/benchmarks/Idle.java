package io.millrace.benchmarks;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.millrace.benchmarks.harness.CostProfiler;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Merge;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * Threads that each wait on four empty queues, or on one. The result is the CPU time that {@link
 * CostProfiler} reports for a second of that. Nothing stops them, since JMH would count that.
 */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class Idle extends Defaults {
  @Param({"millrace-inTurn", "ArrayBlockingQueue"})
  public String queue;

  @Param("100")
  public int readers;

  @Setup
  public void start() {
    for (int i = 0; i < readers; i++) {
      Merge merge = Merge.named(queue, 4);
      Thread reader = new Thread(() -> waitOn(merge), "reader-" + i);
      reader.setDaemon(true);
      reader.start();
    }
  }

  @Benchmark
  public void oneSecond() throws InterruptedException {
    SECONDS.sleep(1);
  }

  private static void waitOn(Merge merge) {
    try {
      merge.take();
    } catch (InterruptedException interrupt) {
      Thread.currentThread().interrupt();
    }
  }
}
