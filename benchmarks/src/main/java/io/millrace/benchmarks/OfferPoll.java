package io.millrace.benchmarks;

import io.millrace.benchmarks.harness.Crew;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import java.util.Queue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** Throughput of one producer and one consumer that retry a failed call after a back-off. */
@OperationsPerInvocation(Crew.MESSAGES)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class OfferPoll extends Defaults {
  private static final Message TOKEN = new Message(1);

  @Param({"millrace-spsc", "jctools-spsc", "ArrayBlockingQueue"})
  public String queue;

  @Param("1024")
  public int capacity;

  /** Sends one shared object again and again through a young queue, which flatters every queue. */
  @Param("false")
  public boolean token;

  /** How long a caller busy-waits after a failed call. Zero is one spin hint. */
  @Param("0")
  public int backOffNanos;

  private Queue<Message> messages;
  private Crew crew;

  @Setup
  public void start() throws ReflectiveOperationException {
    crew = new Crew(1, 1, false);
    Queue<Message> young = Queues.any(queue, capacity);
    messages = token ? young : Queues.tenured(young);
  }

  @TearDown
  public void stop() {
    crew.close();
  }

  @Benchmark
  public void single() throws Exception {
    crew.round(Crew.MESSAGES, this::offerEach, this::pollEach);
  }

  private long offerEach(int count) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      Message message = token ? TOKEN : new Message(i);
      sum += message.value();
      while (!messages.offer(message)) {
        backOff();
      }
    }
    return sum;
  }

  private long pollEach(int count) {
    long sum = 0;
    for (int received = 0; received < count; ) {
      Message message = messages.poll();
      if (message == null) {
        backOff();
      } else {
        sum += message.value();
        received++;
      }
    }
    return sum;
  }

  private void backOff() {
    Thread.onSpinWait();
    if (backOffNanos > 0) {
      long start = System.nanoTime();
      while (System.nanoTime() - start < backOffNanos) {
        Thread.onSpinWait();
      }
    }
  }
}
