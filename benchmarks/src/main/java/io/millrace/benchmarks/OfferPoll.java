package io.millrace.benchmarks;

import io.millrace.benchmarks.harness.Crew;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import java.util.Queue;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** Throughput of the calls that do not wait. A caller retries a failed one after a back-off. */
@OperationsPerInvocation(Crew.MESSAGES)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class OfferPoll extends Defaults {
  private static final Message TOKEN = new Message(1);
  private static final int POOL_SIZE = 2048;

  @Param({"millrace-spsc", "jctools-spsc", "ArrayBlockingQueue"})
  public String queue;

  @Param("1024")
  public int capacity;

  /** Sends one shared object again and again through a young queue, which flatters every queue. */
  @Param("false")
  public boolean token;

  /** Sends old objects from a pool, in turn, as a program that must not allocate does. */
  @Param("false")
  public boolean pooled;

  /** How long a caller busy-waits after a failed call. Zero is one spin hint. */
  @Param("0")
  public int backOffNanos;

  private Message[] pool;
  private Queue<Message> messages;
  private Crew crew;

  @Setup
  public void start() throws ReflectiveOperationException {
    crew = new Crew(1, 1, false);

    pool = IntStream.range(0, POOL_SIZE).mapToObj(Message::new).toArray(Message[]::new);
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

  private Message message(int number) {
    if (pooled) {
      return pool[number & (POOL_SIZE - 1)];
    }
    return token ? TOKEN : new Message(number);
  }

  private long offerEach(int count) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      Message message = message(i);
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
