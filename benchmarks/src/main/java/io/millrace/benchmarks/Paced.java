package io.millrace.benchmarks;

import static io.millrace.benchmarks.harness.Schedule.BRISK_RATE;

import io.millrace.benchmarks.harness.CostProfiler;
import io.millrace.benchmarks.harness.Crew;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import io.millrace.benchmarks.harness.Schedule;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Hand-off latency and the consumer's CPU time at a steady rate; {@link CostProfiler} reports both.
 * Latency counts from when a message was due, so a producer that is held up cannot hide the delay.
 */
@Warmup(iterations = 2, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class Paced extends Defaults {

  @Param({"millrace-lockFree", "millrace-mpmc", "ArrayBlockingQueue"})
  public String queue;

  @Param("3000")
  public int perSecond;

  private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
  private BlockingQueue<Message> messages;
  private Crew crew;

  @Setup
  public void start() throws Exception {
    crew = new Crew(1, 1, false);
    messages = Queues.tenured(Queues.blocking(queue, 1024));
    if (perSecond < BRISK_RATE) {
      for (int round = 0; round < 10; round++) {
        round(BRISK_RATE / 20, BRISK_RATE);
      }
    }
  }

  @TearDown
  public void stop() {
    crew.close();
  }

  @Benchmark
  public void halfASecond() throws Exception {
    round(perSecond / 2, perSecond);
  }

  private void round(int count, int rate) throws InterruptedException, ExecutionException {
    crew.round(count, share -> Schedule.send(share, rate, messages::put), this::receive);
  }

  private long receive(int count) throws InterruptedException {
    long cpuAtStart = threads.getCurrentThreadCpuTime();
    long sum = 0;
    for (int i = 0; i < count; i++) {
      long due = messages.take().value();
      CostProfiler.LATENCIES.recordValue(System.nanoTime() - due);
      sum += due;
    }
    CostProfiler.CONSUMER_CPU_NANOS.add(threads.getCurrentThreadCpuTime() - cpuAtStart);
    return sum;
  }
}
