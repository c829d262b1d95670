package io.millrace.benchmarks;

import io.millrace.benchmarks.harness.Crew;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import io.millrace.locking.WeightedQueue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/** Throughput of put and take under a bound in bytes, beside a queue that has no such bound. */
@OperationsPerInvocation(Crew.MESSAGES)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class Weighted extends Defaults {
  private static final int CAPACITY = 1024;

  /** A little under what so many messages weigh on average, so it is this bound that is met. */
  private static final int MAX_BYTES = 500 * CAPACITY;

  @Param({"millrace-weighted", "ArrayBlockingQueue", "ArrayBlockingQueue-Semaphore"})
  public String queue;

  @Param("1")
  public int producers;

  @Param("1")
  public int consumers;

  private BlockingQueue<Message> link;
  private @Nullable Semaphore freeBytes;
  private Crew crew;

  @Setup
  public void start() throws ReflectiveOperationException {
    crew = new Crew(producers, consumers, false);
    link =
        switch (queue) {
          case "millrace-weighted" ->
              WeightedQueue.blocking(CAPACITY, MAX_BYTES, Weighted::bytesOf);
          case "ArrayBlockingQueue", "ArrayBlockingQueue-Semaphore" ->
              new ArrayBlockingQueue<>(CAPACITY);
          default -> throw new IllegalArgumentException("No such queue: " + queue);
        };
    freeBytes = queue.endsWith("Semaphore") ? new Semaphore(MAX_BYTES) : null;
    Queues.tenured(link);
  }

  @TearDown
  public void stop() {
    crew.close();
  }

  @Benchmark
  public void putTake(BenchmarkParams params) throws Exception {
    crew.round(params.getOpsPerInvocation(), this::putEach, this::takeEach);
  }

  private long putEach(int messages) throws InterruptedException {
    long sum = 0;
    for (int i = 0; i < messages; i++) {
      Message message = new Message(i);
      if (freeBytes != null) {
        freeBytes.acquire(bytesOf(message));
      }
      link.put(message);
      sum += i;
    }
    return sum;
  }

  private long takeEach(int messages) throws InterruptedException {
    long sum = 0;
    for (int i = 0; i < messages; i++) {
      Message message = link.take();
      if (freeBytes != null) {
        freeBytes.release(bytesOf(message));
      }
      sum += message.value();
    }
    return sum;
  }

  /** From 1 to 1,024, scattered. */
  private static int bytesOf(Message message) {
    return 1 + (int) ((message.value() * 389) & 1023);
  }
}
