package io.millrace.benchmarks;

import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.NewerJdk;
import io.millrace.pipeline.Pipeline;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * Thousands of calls that sleep, at once and on virtual threads, with the order kept. Starting the
 * threads is part of the time. It needs JDK 25.
 */
@OperationsPerInvocation(100_000)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class SleepingCalls extends Defaults {
  @Param({"millrace-pipeline", "mapConcurrent"})
  public String queue;

  @Param("10000")
  public int workers;

  @Param("100")
  public int sleepMillis;

  @Benchmark
  public void calls(BenchmarkParams params)
      throws InterruptedException, ReflectiveOperationException {
    Sequence source = new Sequence(params.getOpsPerInvocation());
    Sequence.Check sink = new Sequence.Check();
    switch (queue) {
      case "millrace-pipeline" ->
          Pipeline.from(source)
              .threadFactory(NewerJdk.virtualThreads())
              .map(workers, this::call)
              .forEach(sink::accept);
      case "mapConcurrent" ->
          NewerJdk.mapConcurrent(source.stream(), workers, this::call).forEach(sink::accept);
      default -> throw new IllegalArgumentException("No such contender: " + queue);
    }
    sink.expect(source.size());
  }

  private Message call(Message message) {
    try {
      Thread.sleep(sleepMillis);
    } catch (InterruptedException interrupt) {
      throw new IllegalStateException("Nothing should interrupt a call", interrupt);
    }
    return new Message(message.value() + 1);
  }
}
