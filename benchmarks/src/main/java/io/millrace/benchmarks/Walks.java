package io.millrace.benchmarks;

import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import java.util.Queue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One visit to every element of a queue that has wrapped round its array. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class Walks extends Defaults {
  @Param({"millrace-deque", "ArrayBlockingQueue"})
  public String queue;

  @Param("1000")
  public int size;

  private Queue<Message> walked;
  private long total;

  @Setup
  public void start() {
    walked = Queues.blocking(queue, size);
    for (int i = 0; i < size + size / 2; i++) {
      if (i >= size) {
        walked.remove();
      }
      walked.add(new Message(i));
    }
    Queues.tenured(walked);
  }

  @Benchmark
  public long forEach() {
    walked.forEach(message -> total += message.value());
    return total;
  }

  @Benchmark
  public long iterator() {
    long sum = 0;
    for (Message message : walked) {
      sum += message.value();
    }
    return sum;
  }

  @Benchmark
  public Object[] toArray() {
    return walked.toArray();
  }
}
