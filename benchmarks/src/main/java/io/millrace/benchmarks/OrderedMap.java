package io.millrace.benchmarks;

import io.millrace.benchmarks.harness.Crew;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.pipeline.Pipeline;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * Trivial work on several threads with the order kept: a Pipeline, or an executor and a queue of
 * futures. In {@code executor} the source and the sink have a thread each, as in a pipeline. In
 * {@code executor-oneCaller} they share one, which is cheaper, but a result then waits for the
 * source.
 */
@OperationsPerInvocation(Crew.MESSAGES)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class OrderedMap extends Defaults {
  private static final int CAPACITY = 1024;

  @Param({"millrace-pipeline", "executor", "executor-oneCaller"})
  public String queue;

  @Param("4")
  public int workers;

  @Benchmark
  public void messages(BenchmarkParams params) throws InterruptedException, ExecutionException {
    Sequence source = new Sequence(params.getOpsPerInvocation());
    Sequence.Check sink = new Sequence.Check();
    ExecutorService executor = Executors.newFixedThreadPool(workers); // No threads until used.
    try {
      switch (queue) {
        case "millrace-pipeline" ->
            Pipeline.from(source).map(workers, OrderedMap::work).forEach(sink::accept);
        case "executor" -> withSourceThread(executor, source, sink);
        case "executor-oneCaller" -> withOneCaller(executor, source, sink);
        default -> throw new IllegalArgumentException("No such contender: " + queue);
      }
    } finally {
      executor.shutdownNow();
    }
    sink.expect(source.size());
  }

  private static void withSourceThread(
      ExecutorService executor, Sequence source, Sequence.Check sink)
      throws InterruptedException, ExecutionException {
    BlockingQueue<Future<Message>> futures = new ArrayBlockingQueue<>(CAPACITY);
    FutureTask<Integer> submitter =
        new FutureTask<>(
            () -> {
              for (Message message : source) {
                futures.put(executor.submit(() -> work(message)));
              }
              return source.size();
            });
    new Thread(submitter).start();
    for (int i = 0; i < source.size(); i++) {
      sink.accept(futures.take().get());
    }
  }

  private static void withOneCaller(ExecutorService executor, Sequence source, Sequence.Check sink)
      throws InterruptedException, ExecutionException {
    Queue<Future<Message>> futures = new ArrayDeque<>(CAPACITY);
    for (Message message : source) {
      if (futures.size() == CAPACITY) {
        sink.accept(futures.remove().get());
      }
      futures.add(executor.submit(() -> work(message)));
    }
    for (Future<Message> future : futures) {
      sink.accept(future.get());
    }
  }

  private static Message work(Message message) {
    return new Message(message.value() + 1);
  }
}
