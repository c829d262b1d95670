package io.millrace.benchmarks;

import static java.util.Objects.requireNonNull;

import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import java.util.SplittableRandom;
import java.util.concurrent.BlockingQueue;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Calls that move no traffic, on one thread. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class Overheads extends Defaults {
  private static final Message ABSENT = new Message(-1);

  @Param({"millrace-lockFree", "ArrayBlockingQueue"})
  public String queue;

  @Param("1000")
  public int size;

  private final SplittableRandom random = new SplittableRandom(1);
  private BlockingQueue<Message> full;
  private long total;

  @Setup
  public void start() {
    full = create();
    IntStream.range(0, size).mapToObj(Message::new).forEach(full::add);
  }

  /** An empty queue, with the size as its capacity. */
  @Benchmark
  public BlockingQueue<Message> create() {
    return Queues.blocking(queue, size);
  }

  @Benchmark
  public boolean removeFirstAndOffer() {
    Message first = requireNonNull(full.peek());
    return full.remove(first) && full.offer(first);
  }

  /** As when any one of an executor's tasks is cancelled, and another takes its place. */
  @Benchmark
  public boolean removeAnyAndOffer() {
    Message any = new Message(random.nextInt(size));
    return full.remove(any) && full.offer(any);
  }

  @Benchmark
  public long forEach() {
    full.forEach(message -> total += message.value());
    return total;
  }

  @Benchmark
  public boolean containsAbsent() {
    return full.contains(ABSENT);
  }
}
