package io.millrace.benchmarks;

import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import java.util.Queue;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Calls on a priority queue that stays at the given size. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class Priority extends Defaults {
  private static final Message ABSENT = new Message(-1);

  @Param({"millrace-priority", "PriorityBlockingQueue"})
  public String queue;

  @Param({"1000", "1000000"})
  public int size;

  private final SplittableRandom random = new SplittableRandom(1);
  private Queue<Message> messages;

  @Setup
  public void start() {
    messages = Queues.leastFirst(queue, size);
    for (int i = 0; i < size; i++) {
      messages.add(laterThan(0));
    }

    Queues.tenured(messages);
  }

  /** As in an event simulation: the earliest event schedules another at a random later time. */
  @Benchmark
  public boolean pollAndOffer() {
    return messages.offer(laterThan(messages.remove().value()));
  }

  /** Looks for a message that is not there. */
  @Benchmark
  public boolean contains() {
    return messages.contains(ABSENT);
  }

  @Benchmark
  public Object[] toArray() {
    return messages.toArray();
  }

  private Message laterThan(long time) {
    return new Message(time + random.nextInt(1 << 24));
  }
}
