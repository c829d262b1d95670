package io.millrace.benchmarks;

import io.millrace.benchmarks.harness.Crew;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.HandWrittenByKey;
import io.millrace.benchmarks.harness.Queues;
import io.millrace.locking.FairQueue;
import io.millrace.locking.MergingQueue;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BinaryOperator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/** The queues by key, beside what a user would write in their place. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class ByKey extends Defaults {
  private static final int MESSAGES = 100_000;

  /** A merge adds up the counts, so that consumers can tell when they have had every message. */
  private record Keyed(Integer key, int count) {}

  @Param({"millrace-fair", "LinkedHashMap-fair", "millrace-merging", "LinkedHashMap-merging"})
  public String queue;

  @Param("10")
  public int keys;

  @Param("4")
  public int threads;

  private final AtomicInteger producing = new AtomicInteger();
  private Integer[] keyAt;
  private int nextKey;

  /** About as many as there are keys, so that many keys really are queued at once. */
  private int burst;

  private HandWrittenByKey.Calls<Keyed> link;
  private Crew crew;

  @Setup
  public void start() throws ReflectiveOperationException {
    crew = new Crew(threads, threads, false);
    keyAt = new Random(1).ints(1 << 18, 0, keys).boxed().toArray(Integer[]::new);
    burst = Math.min(Math.max(1_000, keys), MESSAGES);
    int capacity = Math.max(1024, keys);
    BinaryOperator<Keyed> merge =
        (older, newer) -> new Keyed(older.key(), older.count() + newer.count());
    link =
        switch (queue) {
          case "millrace-fair" ->
              HandWrittenByKey.callsOf(FairQueue.byKey(capacity, capacity / 4, Keyed::key));
          case "millrace-merging" ->
              HandWrittenByKey.callsOf(MergingQueue.byKey(capacity, Keyed::key, merge));
          case "LinkedHashMap-fair" -> HandWrittenByKey.fair(capacity, capacity / 4, Keyed::key);
          case "LinkedHashMap-merging" -> HandWrittenByKey.merging(capacity, Keyed::key, merge);
          default -> throw new IllegalArgumentException("No such queue: " + queue);
        };
    Queues.tenured(link);
  }

  @TearDown
  public void stop() {
    crew.close();
  }

  /** One thread puts a burst, and takes it all again. */
  @Benchmark
  @OperationsPerInvocation(MESSAGES)
  public void oneThread() throws InterruptedException {
    for (int sent = 0; sent < MESSAGES; sent += burst) {
      putAndTake(Math.min(burst, MESSAGES - sent));
    }
  }

  private void putAndTake(int count) throws InterruptedException {
    for (int i = 0; i < count; i++) {
      link.put(new Keyed(keyAt[nextKey++ & (keyAt.length - 1)], 1));
    }
    for (int left = count; left > 0; ) {
      left -= link.take().count();
    }
  }

  @Benchmark
  @OperationsPerInvocation(Crew.MESSAGES)
  public void putTake(BenchmarkParams params) throws Exception {
    AtomicInteger left = new AtomicInteger(params.getOpsPerInvocation());
    crew.round(params.getOpsPerInvocation(), this::putEach, share -> takeUntilNoneIsLeft(left));
  }

  private long putEach(int messages) throws InterruptedException {
    int first = producing.addAndGet(50_021);
    for (int i = 0; i < messages; i++) {
      link.put(new Keyed(keyAt[(first + i) & (keyAt.length - 1)], 1));
    }
    return messages;
  }

  /** Whoever takes the last message sends each other consumer one with a count of 0, to end it. */
  private long takeUntilNoneIsLeft(AtomicInteger left) throws InterruptedException {
    long sum = 0;
    for (int count = link.take().count(); count > 0; count = link.take().count()) {
      sum += count;
      if (left.addAndGet(-count) == 0) {
        for (int other = 1; other < threads; other++) {
          link.put(new Keyed(-other, 0));
        }
        break;
      }
    }
    return sum;
  }
}
