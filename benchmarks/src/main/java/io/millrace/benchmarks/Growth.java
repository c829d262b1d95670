package io.millrace.benchmarks;

import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import io.millrace.locking.BoundedDeque;
import io.millrace.locking.BoundedPriorityQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** How the locking queues' costs grow with their size. Compare each at two sizes. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class Growth extends Defaults {
  @Param({"1000", "1000000"})
  public int size;

  private final SplittableRandom random = new SplittableRandom(1);
  private final List<BoundedPriorityQueue.Handle<Long>> handles = new ArrayList<>();
  private final List<Message> odd = new ArrayList<>();
  private BoundedDeque<Message> deque;

  @Setup
  public void start(BenchmarkParams params) {
    deque = BoundedDeque.blocking(size);
    BoundedPriorityQueue<Long> queue = BoundedPriorityQueue.naturalOrder(size);
    for (int i = 0; i < size; i++) {
      if (params.getBenchmark().endsWith("update")) {
        handles.add(queue.offerTracked(random.nextLong()));
      } else {
        deque.add(new Message(i));
      }
    }
    deque.stream().filter(Growth::isOdd).forEach(odd::add);
    Queues.tenured(this);
  }

  @Benchmark
  public Message getMiddle() {
    return deque.get(size / 2);
  }

  @Benchmark
  public long iterate() {
    long sum = 0;
    for (Message message : deque) {
      sum += message.value();
    }
    return sum;
  }

  @Benchmark
  public boolean removeHalfAndRefill() {
    return deque.removeIf(Growth::isOdd) && deque.addAll(odd);
  }

  @Benchmark
  public boolean update() {
    return handles.get(random.nextInt(size)).update(random.nextLong());
  }

  private static boolean isOdd(Message message) {
    return message.value() % 2 == 1;
  }
}
