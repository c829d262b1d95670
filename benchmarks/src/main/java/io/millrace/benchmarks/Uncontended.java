package io.millrace.benchmarks;

import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import java.util.Collections;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** What calls cost one thread alone. With {@code -prof gc}, also what they allocate. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class Uncontended extends Defaults {
  @Param({"millrace-lockFree", "millrace-mpmc", "millrace-deque", "ArrayBlockingQueue"})
  public String queue;

  private final Message message = new Message(1);
  private BlockingQueue<Message> empty;
  private BlockingQueue<Message> full;

  @Setup
  public void start() {
    empty = Queues.blocking(queue, 1024);
    full = Queues.blocking(queue, 1024);
    full.addAll(Collections.nCopies(1024, message));
  }

  @Benchmark
  public void inAndOutTwice(Blackhole sink) throws InterruptedException {
    sink.consume(empty.offer(message));
    sink.consume(empty.poll());
    empty.put(message);
    sink.consume(empty.take());
  }

  @Benchmark
  public void failedOfferAndPoll(Blackhole sink) {
    sink.consume(full.offer(message));
    sink.consume(empty.poll());
  }
}
