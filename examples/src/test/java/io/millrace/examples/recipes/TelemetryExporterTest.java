package io.millrace.examples.recipes;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.millrace.examples.recipes.TelemetryExporter.Endpoint;
import io.millrace.examples.recipes.TelemetryExporter.Limit;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Records are told apart by their lengths. */
class TelemetryExporterTest {
  private static final Duration AGES = Duration.ofDays(1);
  private static final Limit PLENTY = new Limit(1_000, 1 << 20);

  private final BlockingQueue<List<Integer>> posts = new LinkedBlockingQueue<>();

  @Test
  void batchesEndByCountByBytesAndAtTheClose() {
    try (TelemetryExporter exporter =
        new TelemetryExporter(this::note, PLENTY, new Limit(3, 100), AGES)) {
      export(exporter, 1, 2, 3, 60, 50, 500, 4);
    }
    assertThat(posts)
        .containsExactly(List.of(1, 2, 3), List.of(60), List.of(50), List.of(500), List.of(4));
  }

  @Test
  void aBatchEndsByTime() throws Exception {
    try (TelemetryExporter exporter =
        new TelemetryExporter(this::note, PLENTY, PLENTY, Duration.ofMillis(5))) {
      export(exporter, 1);
      assertThat(posts.take()).containsExactly(1);
    }
  }

  @Test
  void aStuckEndpointCostsTheOldestRecordsAndHoldsUpNoCaller() throws Exception {
    Semaphore replies = new Semaphore(0);
    Endpoint stuck =
        batch -> {
          note(batch);
          replies.acquireUninterruptibly();
        };
    TelemetryExporter exporter =
        new TelemetryExporter(stuck, new Limit(1_000, 1 << 20), PLENTY, Duration.ZERO);
    export(exporter, 1);
    assertThat(posts.take()).containsExactly(1);
    export(exporter, IntStream.range(300_000, 300_300).toArray());
    assertThat(exporter.flush(Duration.ofMillis(1))).isFalse();
    replies.release(300);
    exporter.close();
    List<Integer> posted = posts.stream().flatMap(List::stream).toList();
    // Three records fit in the backlog, and three in each of the batches in the pipeline.
    assertThat(posted)
        .isSorted()
        .endsWith(300_297, 300_298, 300_299)
        .hasSizeLessThanOrEqualTo(3 + 6 * 3 + 100);
    assertThat(exporter.dropped()).isEqualTo(300 - posted.size());
    export(exporter, 2);
    assertThat(exporter.dropped()).isEqualTo(301 - posted.size());
  }

  @Test
  void aFailedPostIsCountedAndTheRestStillGo() {
    Endpoint flaky =
        batch -> {
          if (batch.get(0).length == 1) {
            Thread.currentThread().interrupt();
            throw new IOException();
          }
          note(batch);
        };
    TelemetryExporter exporter = new TelemetryExporter(flaky, PLENTY, new Limit(2, 100), AGES);
    export(exporter, 1, 2, 3);
    exporter.close();
    assertThat(exporter.failed()).isEqualTo(2);
    assertThat(posts).containsExactly(List.of(3));
  }

  @Test
  void anErrorIsAFailedPostTooWhateverTheEndpointDidToItsList() {
    Endpoint broken =
        batch -> {
          if (batch.get(0).length == 1) {
            batch.clear();
            throw new OutOfMemoryError();
          }
          note(batch);
        };
    TelemetryExporter exporter = new TelemetryExporter(broken, PLENTY, new Limit(2, 100), AGES);
    export(exporter, 1, 2, 3);
    exporter.close();
    assertThat(exporter.failed()).isEqualTo(2);
    assertThat(posts).containsExactly(List.of(3));
  }

  @Test
  void anEndpointMayCloseItsExporter() throws Exception {
    CompletableFuture<TelemetryExporter> exporter = new CompletableFuture<>();
    Endpoint closing =
        batch -> {
          exporter.join().close();
          note(batch);
        };
    TelemetryExporter closed = new TelemetryExporter(closing, PLENTY, new Limit(1, 100), AGES);
    export(closed, 1, 2);
    exporter.complete(closed);
    assertThat(posts.poll(20, SECONDS)).containsExactly(1);
    closed.close();
    assertThat(posts).containsExactly(List.of(2));
  }

  /**
   * Each thread tracks its own records. None that it exported before a flush may be posted after
   * it.
   */
  @Test
  void eightThreadsExportAndFlushWhileTheBacklogEvicts() throws Exception {
    int threads = 8;
    Set<byte[]> flushed = ConcurrentHashMap.newKeySet();
    LongAdder posted = new LongAdder();
    LongAdder late = new LongAdder();
    Endpoint endpoint =
        batch -> {
          batch.stream().filter(flushed::contains).forEach(record -> late.increment());
          posted.add(batch.size());
        };
    TelemetryExporter exporter =
        new TelemetryExporter(endpoint, new Limit(20, 1 << 20), new Limit(7, 1 << 20), AGES);
    Callable<Void> recording =
        () -> {
          for (int round = 0; round < 50; round++) {
            List<byte[]> records = Stream.generate(() -> new byte[1]).limit(100).toList();
            records.forEach(exporter::export);
            assertThat(exporter.flush(AGES)).isTrue();
            flushed.addAll(records);
          }
          return null;
        };
    ExecutorService pool = Executors.newCachedThreadPool();
    try (exporter) {
      for (Future<Void> each : pool.invokeAll(Collections.nCopies(threads, recording))) {
        each.get();
      }
      assertThat(posted.sum() + exporter.dropped())
          .as("before the close")
          .isEqualTo(threads * 50L * 100);
    } finally {
      pool.shutdown();
    }
    assertThat(late.sum()).isZero();
    assertThat(exporter.dropped()).isPositive();
  }

  @Test
  void aBadLimitIsNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Limit(5, -1))
        .withMessageContaining("-1 bytes");
  }

  private void note(List<byte[]> batch) {
    posts.add(batch.stream().map(record -> record.length).toList());
  }

  private static void export(TelemetryExporter exporter, int... lengths) {
    IntStream.of(lengths).forEach(length -> exporter.export(new byte[length]));
  }
}
