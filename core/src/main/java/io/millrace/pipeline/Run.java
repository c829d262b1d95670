package io.millrace.pipeline;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.millrace.BoundedQueue;
import io.millrace.QueueStats;
import io.millrace.internal.Checks;
import io.millrace.pipeline.Pipeline.Sink;
import io.millrace.ring.RingQueue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** One execution of a pipeline: its threads and links, and how they end. */
final class Run implements Pipeline.Handle {
  /*
   * A run ends in one of two ways. Normally the end flows downstream: the last worker of a stage to
   * finish closes its output. Otherwise stop() records the outcome, closes every link with it, and
   * interrupts every thread, in that order. The interrupt frees a thread that is blocked in user
   * code; the closed links and checkNotStopped() catch one whose user code swallowed the interrupt.
   *
   * The collections are filled before any thread starts, and only read afterwards.
   */

  /** A thread's whole work. */
  interface Task {
    void run() throws Exception;
  }

  private static final Object FINISHED = new Object();

  private final int linkCapacity;
  private final ThreadFactory threadFactory;
  private final List<Thread> threads = new ArrayList<>();
  private final List<BoundedQueue<?>> links = new ArrayList<>();
  private final Map<String, BoundedQueue<?>> inputs = new LinkedHashMap<>();

  /** The cause that links are closed with, by which its echoes are told from real failures. */
  private final CancellationException stopSignal =
      new CancellationException("The pipeline was cancelled");

  /** Null while running; then {@link #FINISHED}, or what await() throws. The first writer wins. */
  private final AtomicReference<@Nullable Object> outcome = new AtomicReference<>();

  Run(int linkCapacity, ThreadFactory threadFactory) {
    this.linkCapacity = linkCapacity;
    this.threadFactory = threadFactory;
  }

  /** Returns the cheapest ring that these numbers of threads allow. */
  <T> BoundedQueue<T> newLink(int writers, int readers, int minCapacity) {
    int capacity = Math.max(linkCapacity, minCapacity);
    BoundedQueue<T> link;
    if (writers == 1) {
      link = readers == 1 ? RingQueue.spsc(capacity) : RingQueue.spmc(capacity);
    } else {
      link = readers == 1 ? RingQueue.mpsc(capacity) : RingQueue.mpmc(capacity);
    }
    links.add(link);
    return link;
  }

  /** Notes that {@code link} is the input of {@code stage}, for {@link #stats}. */
  <T> BoundedQueue<T> feed(String stage, BoundedQueue<T> link) {
    inputs.put(stage, link);
    return link;
  }

  /** Adds threads that each run {@code body} on a new link, which the last to finish closes. */
  <T> BoundedQueue<T> addStage(String stage, int writers, int readers, Sink<BoundedQueue<T>> body) {
    BoundedQueue<T> output = newLink(writers, readers, 1);
    AtomicInteger unfinished = new AtomicInteger(writers);
    addThreads(
        stage,
        "",
        writers,
        () -> {
          body.accept(output);
          if (unfinished.decrementAndGet() == 0) {
            output.close();
          }
        });
    return output;
  }

  void addThreads(String stage, String role, int count, Task task) {
    for (int i = 1; i <= count; i++) {
      Thread thread = threadFactory.newThread(() -> runReportingFailure(stage, task));
      if (thread == null) {
        throw new RejectedExecutionException(
            "The thread factory gave no thread for stage " + stage);
      }
      thread.setName("millrace-" + stage + role + (count == 1 ? "" : "#" + i));
      threads.add(thread);
    }
  }

  void start() {
    try {
      threads.forEach(Thread::start);
    } catch (RuntimeException | Error cannotStart) {
      cancel();
      throw cannotStart;
    }
  }

  /** The sink has had the last element: it is too late to cancel. */
  void finish() {
    outcome.compareAndSet(null, FINISHED);
  }

  void checkNotStopped() {
    if (outcome.get() != null) {
      throw stopSignal;
    }
  }

  @Override
  public void await() throws InterruptedException {
    Checks.notInterrupted();
    for (Thread thread : threads) {
      thread.join();
    }
    throwOutcome();
  }

  @Override
  public boolean await(Duration timeout) throws InterruptedException {
    long nanos = Math.max(0, NANOSECONDS.convert(requireNonNull(timeout, "timeout")));
    Checks.notInterrupted();
    long start = System.nanoTime();
    for (Thread thread : threads) {
      NANOSECONDS.timedJoin(thread, nanos - (System.nanoTime() - start));
      if (thread.isAlive()) {
        return false;
      }
    }
    throwOutcome();
    return true;
  }

  @Override
  public void cancel() {
    stop(stopSignal);
    if (!threads.contains(Thread.currentThread())) {
      joinUninterruptibly();
    }
  }

  @Override
  public Map<String, QueueStats> stats() {
    Map<String, QueueStats> stats = new LinkedHashMap<>();
    inputs.forEach((stage, link) -> stats.put(stage, link.stats()));
    return Collections.unmodifiableMap(stats);
  }

  private void runReportingFailure(String stage, Task task) {
    try {
      checkNotStopped(); // A thread that had not started may have missed its interrupt.
      task.run();
    } catch (Throwable failure) {
      boolean first = outcome.get() == null && stop(new PipelineException(stage, failure));
      if (!first && !isEchoOfStop(failure) && outcome.get() instanceof RuntimeException reported) {
        reported.addSuppressed(failure);
      }
    }
  }

  private void throwOutcome() {
    if (outcome.get() instanceof RuntimeException reason) {
      throw reason;
    }
  }

  private boolean stop(RuntimeException reason) {
    if (!outcome.compareAndSet(null, reason)) {
      return false;
    }
    links.forEach(link -> link.close(stopSignal));
    threads.forEach(Thread::interrupt);
    return true;
  }

  @SuppressWarnings("ReferenceEquality") // The signal is one object.
  private boolean isEchoOfStop(Throwable failure) {
    return failure instanceof InterruptedException
        || failure == stopSignal
        || failure.getCause() == stopSignal;
  }

  private void joinUninterruptibly() {
    boolean interrupted = false;
    for (Thread thread : threads) {
      while (thread.isAlive()) {
        try {
          thread.join();
        } catch (InterruptedException interrupt) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
