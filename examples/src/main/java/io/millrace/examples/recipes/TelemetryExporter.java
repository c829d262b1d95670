package io.millrace.examples.recipes;

import static java.util.Objects.requireNonNull;

import io.millrace.locking.WeightedQueue;
import io.millrace.pipeline.Pipeline;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/**
 * Posts records in batches, through a pipeline. Callers never wait for the endpoint: if that falls
 * behind, the oldest records are dropped and counted, so memory stays bounded. Besides the backlog,
 * the pipeline holds what its links and stages do: up to six batches and 100 records.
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

  /** A short link leaves the backlog in the queue, where the oldest records can be dropped. */
  private static final int LINK_CAPACITY = 32;

  private final WeightedQueue<byte[]> queue;
  private final Pipeline.Handle run;
  private final LongAdder dropped = new LongAdder();
  private final LongAdder failed = new LongAdder();

  /**
   * Starts the pipeline, on daemon threads.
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
    run =
        Pipeline.fromQueue(queue)
            .linkCapacity(Math.min(LINK_CAPACITY, batch.records()))
            .threadFactory(TelemetryExporter::daemon)
            .batch(
                batch.records(),
                batch.bytes(),
                bytes -> bytes.length,
                linger.isNegative() ? Duration.ZERO : linger)
            .start(records -> post(endpoint, records));
  }

  /** Queues a record, which the caller must not change afterwards. After a close it is dropped. */
  public void export(byte[] record) {
    if (!queue.offer(record)) {
      dropped.increment();
    }
  }

  /**
   * Waits until every record that was exported before this call has been posted or dropped, or its
   * post has failed.
   *
   * @return false if the time ran out
   */
  public boolean flush(Duration timeout) throws InterruptedException {
    return run.flush(timeout);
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
      run.await();
    } catch (IllegalStateException calledFromTheEndpoint) {
      // The run cannot end before this thread does.
    } catch (InterruptedException interrupt) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * It does not throw, since that would end the run, and the backlog would be neither posted nor
   * counted.
   */
  private void post(Endpoint endpoint, List<byte[]> records) {
    int count = records.size(); // The endpoint may change its list.
    try {
      endpoint.post(records);
    } catch (Throwable failure) {
      failed.add(count);
    }
    Thread.interrupted(); // An interrupt that the endpoint has left behind would end the run too.
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work);
    thread.setDaemon(true);
    return thread;
  }
}
