package io.millrace.examples.recipes;

import static java.util.Objects.requireNonNull;

import io.millrace.locking.WeightedQueue;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/**
 * Posts records in batches from a thread of its own. Callers never wait for the endpoint: if that
 * falls behind, the oldest records are dropped and counted, so memory stays bounded.
 */
public final class TelemetryExporter implements AutoCloseable {
  /** Where the batches go. Give it a time-out: {@link #close} waits for it. */
  public interface Endpoint {
    void post(List<byte[]> batch) throws IOException;
  }

  /** A bound by count and by bytes. A single record that is larger still passes, alone. */
  public record Limit(int records, long bytes) {
    public Limit {
      if (records < 1 || bytes < 1) {
        throw new IllegalArgumentException(
            "A limit must be at least 1, but is " + records + " records and " + bytes + " bytes");
      }
    }
  }

  private final WeightedQueue<byte[]> queue;
  private final Thread sender;
  private final LongAdder dropped = new LongAdder();
  private final LongAdder failed = new LongAdder();

  /**
   * Starts the sender.
   *
   * @param backlog how much may wait to be sent
   * @param batch how much one post may carry
   * @param linger how long a batch may wait for more after its first record
   */
  public TelemetryExporter(Endpoint endpoint, Limit backlog, Limit batch, Duration linger) {
    requireNonNull(endpoint, "endpoint");
    requireNonNull(batch, "batch");
    requireNonNull(linger, "linger");
    queue =
        WeightedQueue.evicting(
            backlog.records(), backlog.bytes(), bytes -> bytes.length, old -> dropped.increment());
    sender = new Thread(() -> sendUntilClosed(endpoint, batch, linger), "telemetry-sender");
    sender.setDaemon(true);
    sender.start();
  }

  /** Queues a record, which the caller must not change afterwards. After a close it is dropped. */
  public void export(byte[] record) {
    if (!queue.offer(record)) {
      dropped.increment();
    }
  }

  /** Returns how many records were never posted, as the backlog was full or the exporter closed. */
  public long dropped() {
    return dropped.sum();
  }

  /** Returns how many records were in posts that failed. They are not tried again. */
  public long failed() {
    return failed.sum();
  }

  /**
   * Refuses new records, and waits until the rest have been posted. An interrupt ends the wait, not
   * the posting, and leaves the thread's flag set. Called from the endpoint, it does not wait.
   */
  @Override
  public void close() {
    queue.close();
    try {
      if (!sender.equals(Thread.currentThread())) {
        sender.join();
      }
    } catch (InterruptedException interrupt) {
      Thread.currentThread().interrupt();
    }
  }

  private void sendUntilClosed(Endpoint endpoint, Limit limit, Duration linger) {
    List<byte[]> batch = new ArrayList<>();
    while (true) {
      try {
        if (queue.takeBatch(batch, limit.records(), limit.bytes(), linger) == 0) {
          return;
        }
        endpoint.post(new ArrayList<>(batch)); // The endpoint may keep or change its list.
      } catch (Throwable failure) {
        // Only a close ends this thread, or the backlog would be neither posted nor counted. An
        // interrupt, which an endpoint may leave behind, arrives here with an empty batch.
        failed.add(batch.size());
      }
      batch.clear();
    }
  }
}
