package io.millrace.benchmarks.harness;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;

/**
 * Producers and consumers that move a fixed number of messages between them. A round ends when the
 * last message has arrived, so failed attempts cannot count and no thread is left blocked.
 */
public final class Crew implements AutoCloseable {
  /** Long enough that starting the threads is a small part of a round. */
  public static final int MESSAGES = 1_024_000;

  private static final long NAP_NANOS = 20_000;

  private final ExecutorService threads;
  private final int producers;
  private final int consumers;

  /** One thread's share of a round. Returns the sum of the values that it sent or received. */
  public interface Job {
    long move(int messages) throws InterruptedException;
  }

  public Crew(int producers, int consumers, boolean virtual) throws ReflectiveOperationException {
    this.producers = producers;
    this.consumers = consumers;
    this.threads =
        virtual
            ? NewerJdk.virtualThreadPerTask()
            : Executors.newFixedThreadPool(producers + consumers);
  }

  /** Runs one round, and fails unless what arrived adds up to what was sent. */
  public void round(int messages, Job produce, Job consume)
      throws InterruptedException, ExecutionException {
    List<Callable<Long>> jobs = new ArrayList<>();
    for (int i = 0; i < Math.max(producers, consumers); i++) {
      int member = i; // Adding this before dividing deals out the remainder.
      if (member < consumers) {
        jobs.add(() -> -consume.move((messages + member) / consumers));
      }
      if (member < producers) {
        jobs.add(() -> produce.move((messages + member) / producers));
      }
    }
    long balance = 0;
    for (Future<Long> job : threads.invokeAll(jobs)) {
      balance += job.get();
    }
    if (balance != 0) {
      throw new IllegalStateException("Sent and received values differ by " + balance);
    }
  }

  /**
   * Ends a round whose consumers are not the crew's: waits until they have counted {@code
   * messages}, then resets the count. It naps, since a spin would take a core from them.
   */
  public static void awaitBacklog(LongAdder delivered, int messages) throws InterruptedException {
    while (delivered.sum() < messages) {
      LockSupport.parkNanos(NAP_NANOS);
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    }
    long count = delivered.sumThenReset();
    if (count != messages) {
      throw new IllegalStateException(count + " messages arrived, of " + messages + " sent");
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
