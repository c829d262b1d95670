package io.millrace.benchmarks;

import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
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
  private Queue<Message> empty;

  @Setup
  public void start() {
    empty = Queues.any(queue, 1024);
  }

  @Benchmark
  public void inAndOutTwice(Blackhole sink) throws InterruptedException {
    BlockingQueue<Message> blocking = (BlockingQueue<Message>) empty;
    sink.consume(blocking.offer(message));
    sink.consume(blocking.poll());
    blocking.put(message);
    sink.consume(blocking.take());
  }

  @Benchmark
  public @Nullable Message pollEmpty() {
    return empty.poll();
  }
}
