package io.millrace.benchmarks;

import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import java.util.Queue;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A burst into an empty priority queue, each message with one of so many random priorities. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class PriorityBurst extends Defaults {

  @Param({"millrace-priority", "PriorityBlockingQueue"})
  public String queue;

  @Param({"1000", "1000000"})
  public int size;

  @Param({"1000000000", "4"})
  public int priorities;

  private final SplittableRandom random = new SplittableRandom(1);
  private Queue<Message> messages;

  @Setup
  public void start() {
    messages = Queues.tenured(Queues.leastFirst(queue, size));
  }

  /** Nothing is polled, so a queue that sorts on the way in gets nothing back for that work. */
  @Benchmark
  public void fillAndClear() {
    fill();
    messages.clear();
  }

  @Benchmark
  public long fillAndDrain() {
    fill();
    long sum = 0;
    for (int i = 0; i < size; i++) {
      sum += messages.remove().value();
    }
    return sum;
  }

  private void fill() {
    for (int i = 0; i < size; i++) {
      messages.add(new Message(random.nextInt(priorities)));
    }
  }
}
