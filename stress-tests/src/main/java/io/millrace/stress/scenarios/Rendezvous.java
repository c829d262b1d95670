package io.millrace.stress.scenarios;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.millrace.QueueClosedException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Lines up a thread that is about to wait with the thread that will wake it. Left to themselves,
 * the waker would run ahead, and the waiter would never have to wait.
 */
final class Rendezvous {
  /** Only a lost wake-up lets a wait last this long. */
  private static final long PATIENCE_NANOS = SECONDS.toNanos(5);

  private static final AtomicInteger SAMPLES = new AtomicInteger();
  private static final Executor THIRD_THREAD =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work);
            thread.setDaemon(true);
            return thread;
          });

  private static volatile boolean sleptThroughOnce;

  /** Steps from sample to sample, to sweep the wake-up across the waiter's way to parking. */
  private final int headStart = SAMPLES.getAndIncrement() & 31;

  private volatile @Nullable Thread waiter;
  private volatile boolean wakerArrived;

  /** A call that waits for at most the given time. */
  interface Wait {
    @Nullable Object forNanos(long nanos) throws InterruptedException;
  }

  /** Returns the call's result, "closed", "interrupted", or "slept" after a lost wake-up. */
  String await(Wait wait) {
    waiter = Thread.currentThread();
    spinUntil(() -> wakerArrived);
    if (sleptThroughOnce) {
      return "skipped"; // The run has failed, and each repeat would take seconds.
    }
    long start = System.nanoTime();
    String outcome = outcomeOf(wait, PATIENCE_NANOS);
    if (System.nanoTime() - start >= PATIENCE_NANOS) {
      sleptThroughOnce = true;
      return "slept";
    }
    return outcome;
  }

  /** Returns the waiter, at about the moment when it starts to wait. */
  Thread meetWaiter() {
    spinUntil(() -> waiter != null);
    wakerArrived = true;
    for (int i = 0; i < headStart; i++) {
      Thread.onSpinWait();
    }
    return requireNonNull(waiter);
  }

  /**
   * Starts a wait on a thread outside jcstress, and returns once that has parked. It needs no core
   * of its own during the race.
   */
  static CompletableFuture<String> parkThirdThread(Wait wait) {
    Rendezvous own = new Rendezvous();
    CompletableFuture<String> outcome =
        CompletableFuture.supplyAsync(() -> own.await(wait), THIRD_THREAD);
    awaitParked(own.meetWaiter(), outcome);
    return outcome;
  }

  static void awaitParked(Thread thread, CompletableFuture<?> call) {
    while (thread.getState() == Thread.State.RUNNABLE && !call.isDone()) {
      LockSupport.parkNanos(1);
    }
  }

  static String outcomeOf(Wait wait, long nanos) {
    try {
      return String.valueOf(wait.forNanos(nanos));
    } catch (QueueClosedException closed) {
      return "closed";
    } catch (InterruptedException interrupt) {
      return "interrupted";
    }
  }

  static void spinUntil(BooleanSupplier condition) {
    for (int looks = 1; !condition.getAsBoolean(); looks++) {
      if (looks % 4096 == 0) {
        Thread.yield();
      }
    }
  }
}
