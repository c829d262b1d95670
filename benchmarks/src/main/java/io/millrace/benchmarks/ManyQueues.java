package io.millrace.benchmarks;

import io.millrace.benchmarks.harness.Crew;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** One producer, and several queues with a reader each. With few cores, wake-ups are the cost. */
@OperationsPerInvocation(ManyQueues.MESSAGES)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class ManyQueues extends Defaults {
  static final int MESSAGES = Crew.MESSAGES / 4;

  @Param({"millrace-lockFree", "ArrayBlockingQueue", "conversant-waiting"})
  public String queue;

  /** A power of two. */
  @Param("8")
  public int count;

  private final AtomicInteger readers = new AtomicInteger();
  private List<BlockingQueue<Message>> queues;
  private Crew crew;

  @Setup
  public void start() throws ReflectiveOperationException {
    crew = new Crew(1, count, false);
    queues = Queues.several(count, queue, 1024);
  }

  @TearDown
  public void stop() {
    crew.close();
  }

  /** The producer gives each queue a message in turn. */
  @Benchmark
  public void dealt() throws Exception {
    crew.round(MESSAGES, all -> deal(), share -> takeFrom(nextReader(), share));
  }

  private int nextReader() {
    return readers.getAndIncrement() % count;
  }

  private long deal() throws InterruptedException {
    long sum = 0;
    for (int i = 0; i < MESSAGES; i++) {
      queues.get(i & (count - 1)).put(new Message(i));
      sum += i;
    }
    return sum;
  }

  private long takeFrom(int index, int messages) throws InterruptedException {
    BlockingQueue<Message> source = queues.get(index);
    long sum = 0;
    for (int i = 0; i < messages; i++) {
      sum += source.take().value();
    }
    return sum;
  }
}
