package io.millrace.benchmarks;

import io.millrace.benchmarks.harness.Crew;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import io.millrace.pipeline.Pipeline;
import java.util.Iterator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.Blackhole;

/** A source, three mapping stages and a sink, on five threads: a Pipeline, or the same by hand. */
@OperationsPerInvocation(Crew.MESSAGES)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class ThreeStages extends Defaults {
  private static final int STAGES = 3;

  @Param({"millrace-pipeline", "ArrayBlockingQueue"})
  public String queue;

  /** Units of {@link Blackhole#consumeCPU} that each stage spends on each message. */
  @Param("0")
  public int work;

  @Benchmark
  public void messages(BenchmarkParams params) throws InterruptedException {
    int count = params.getOpsPerInvocation();
    long sum = queue.equals("millrace-pipeline") ? throughPipeline(count) : byHand(count);
    if (sum != (long) count * (count - 1) / 2 + (long) count * STAGES) {
      throw new IllegalStateException("The sink's sum is wrong: " + sum);
    }
  }

  private long throughPipeline(int count) throws InterruptedException {
    long[] sum = new long[32]; // The middle of it shares a cache line with nothing.
    Pipeline.from(new Sequence(count))
        .map(this::stage)
        .map(this::stage)
        .map(this::stage)
        .forEach(message -> sum[16] += message.value());
    return sum[16];
  }

  private long byHand(int count) throws InterruptedException {
    BlockingQueue<Message> link = Queues.blocking(queue, 1024);
    Iterator<Message> source = new Sequence(count).iterator();
    startMoving(count, source::next, link);
    for (int i = 0; i < STAGES; i++) {
      BlockingQueue<Message> input = link;
      link = Queues.blocking(queue, 1024);
      startMoving(count, () -> stage(input.take()), link);
    }
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum += link.take().value();
    }
    return sum;
  }

  private static void startMoving(
      int count, Callable<Message> next, BlockingQueue<Message> output) {
    new Thread(
            new FutureTask<>(
                () -> {
                  for (int i = 0; i < count; i++) {
                    output.put(next.call());
                  }
                  return count;
                }))
        .start();
  }

  private Message stage(Message message) {
    if (work > 0) {
      Blackhole.consumeCPU(work);
    }
    return new Message(message.value() + 1);
  }
}
