package io.millrace.benchmarks;

import io.millrace.benchmarks.harness.CostProfiler;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Feed;
import io.millrace.benchmarks.harness.Message;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/**
 * The time from when a message is due until each subscriber has it; {@link CostProfiler} reports
 * that. Messages are far enough apart for every subscriber to become idle between them.
 */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class FanOutLatency extends Defaults {
  private static final int MESSAGES = 200;

  @Param({"millrace-multicast", "SubmissionPublisher-forkJoin"})
  public String queue;

  @Param("1024")
  public int capacity;

  @Param("2")
  public int subscribers;

  private final Semaphore finished = new Semaphore(0);
  private List<Stopwatch> stopwatches;
  private Feed feed;

  @Setup
  public void start() {
    stopwatches = Stream.generate(Stopwatch::new).limit(subscribers).toList();
    feed = Feed.named(queue, capacity, 1, stopwatches);
  }

  @TearDown
  public void stop() {
    feed.close();
  }

  @Benchmark
  public void round() throws InterruptedException {
    long gapNanos = 100_000 + 1_000L * subscribers;
    long due = System.nanoTime();
    for (int i = 0; i < MESSAGES; i++) {
      due += gapNanos;
      while (System.nanoTime() - due < 0) {
        Thread.onSpinWait();
      }
      feed.put(new Message(due));
    }
    finished.acquire(subscribers);
    for (Stopwatch stopwatch : stopwatches) {
      LongStream.of(stopwatch.latencies).forEach(CostProfiler.LATENCIES::recordValue);
    }
  }

  private final class Stopwatch implements Consumer<Message> {
    private final long[] latencies = new long[MESSAGES];
    private int count;

    @Override
    public void accept(Message message) {
      latencies[count++] = System.nanoTime() - message.value();
      if (count == MESSAGES) {
        count = 0;
        finished.release();
      }
    }
  }
}
