package io.millrace.benchmarks;

import com.google.common.collect.MinMaxPriorityQueue;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import io.millrace.locking.BoundedPriorityQueue;
import java.util.Comparator;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.PriorityBlockingQueue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One offer and one poll on a priority queue that stays at the given size. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class Heap extends Defaults {
  @Param({"millrace-priority", "PriorityBlockingQueue", "guava-MinMaxPriorityQueue"})
  public String queue;

  @Param({"1000", "1000000"})
  public int size;

  private final SplittableRandom random = new SplittableRandom(1);
  private Queue<Message> heap;

  @Setup
  public void start() {
    Comparator<Message> order = Comparator.comparingLong(Message::value);
    heap =
        switch (queue) {
          case "millrace-priority" -> BoundedPriorityQueue.orderedBy(size, order);
          case "PriorityBlockingQueue" -> new PriorityBlockingQueue<>(size, order);
          case "guava-MinMaxPriorityQueue" ->
              com.google.common.collect.Queues.synchronizedQueue(
                  MinMaxPriorityQueue.orderedBy(order).<Message>create());
          default -> throw new IllegalArgumentException("No such queue: " + queue);
        };
    for (int i = 0; i < size; i++) {
      heap.add(laterThan(0));
    }
    Queues.tenured(heap);
  }

  /** As in an event simulation: the earliest event schedules another at a random later time. */
  @Benchmark
  public boolean pollAndOffer() {
    return heap.offer(laterThan(heap.remove().value()));
  }

  private Message laterThan(long time) {
    return new Message(time + random.nextInt(1 << 24));
  }
}
