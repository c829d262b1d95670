package io.millrace.benchmarks;

import static io.millrace.benchmarks.harness.Schedule.BRISK_RATE;

import io.millrace.benchmarks.harness.CostProfiler;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Feed;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import io.millrace.benchmarks.harness.Schedule;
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
 * The time from when a message is due until each listener has it, at a steady rate; {@link
 * CostProfiler} reports that. A contender that cannot keep up falls behind until the round ends.
 */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class Latency extends Defaults {
  @Param({"millrace-broadcast", "SubmissionPublisher-forkJoin"})
  public String queue;

  @Param("1024")
  public int capacity;

  @Param("1")
  public int subscribers;

  @Param("1000")
  public int perSecond;

  private final Semaphore finished = new Semaphore(0);
  private List<Stopwatch> stopwatches;
  private Feed feed;

  @Setup
  public void start() throws InterruptedException {
    stopwatches = Stream.generate(Stopwatch::new).limit(subscribers).toList();
    feed = Queues.tenured(Feed.named(queue, capacity, 1, stopwatches));
    if (perSecond * subscribers < BRISK_RATE) {
      for (int sent = 0; sent < BRISK_RATE / 2; sent += messagesInARound()) {
        round(BRISK_RATE);
      }
    }
  }

  @TearDown
  public void stop() {
    feed.close();
  }

  @Benchmark
  public void tenthOfASecond() throws InterruptedException {
    round(perSecond);
    for (Stopwatch stopwatch : stopwatches) {
      LongStream.of(stopwatch.latencies).forEach(CostProfiler.LATENCIES::recordValue);
    }
  }

  private void round(int rate) throws InterruptedException {
    Schedule.send(messagesInARound(), rate, feed::put);
    finished.acquire(subscribers);
  }

  private int messagesInARound() {
    return perSecond / 10;
  }

  private final class Stopwatch implements Consumer<Message> {
    private final long[] latencies = new long[messagesInARound()];
    private int count;

    @Override
    public void accept(Message message) {
      latencies[count++] = System.nanoTime() - message.value();
      if (count == latencies.length) {
        count = 0;
        finished.release();
      }
    }
  }
}
