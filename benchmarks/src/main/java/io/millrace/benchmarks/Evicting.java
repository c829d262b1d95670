package io.millrace.benchmarks;

import com.google.common.collect.EvictingQueue;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import io.millrace.locking.BoundedDeque;
import java.util.Queue;
import org.apache.commons.collections4.QueueUtils;
import org.apache.commons.collections4.queue.CircularFifoQueue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Inserts into a full, thread-safe, drop-oldest buffer. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class Evicting extends Defaults {
  private static final int CAPACITY = 1024;

  @Param({"millrace-deque", "guava-EvictingQueue", "commons-CircularFifoQueue"})
  public String queue;

  private Queue<Message> buffer;

  @Setup
  public void start() {
    buffer =
        Queues.tenured(
            switch (queue) {
              case "millrace-deque" -> BoundedDeque.<Message>evicting(CAPACITY);
              case "guava-EvictingQueue" ->
                  com.google.common.collect.Queues.synchronizedQueue(
                      EvictingQueue.<Message>create(CAPACITY));
              case "commons-CircularFifoQueue" ->
                  QueueUtils.synchronizedQueue(new CircularFifoQueue<Message>(CAPACITY));
              default -> throw new IllegalArgumentException("No such queue: " + queue);
            });
  }

  @Benchmark
  public boolean oneThread() {
    return buffer.add(new Message(1));
  }
}
