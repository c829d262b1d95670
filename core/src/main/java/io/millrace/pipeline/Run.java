package io.millrace.pipeline;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.millrace.QueueStats;
import io.millrace.internal.Checks;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadFactory;

/** One execution of a pipeline: its stages and threads, and how they end. */
final class Run implements Pipeline.Handle {
  /*
   * Normally the end flows downstream: a stage's last thread closes its output, and the sink
   * records that it saw the end. That record is the only way to success.
   *
   * A stop covers a prefix of the stages: all of them after a failure or a cancel, and those before
   * a limit or a takeWhile that has had enough. It has three steps.
   *
   *   1. Mark the stages, all with one write. A reader that finds its link closed looks at the
   *      mark, so it never takes a stop for the end of the input.
   *   2. Close their links, which frees a thread that waits there or has swallowed its interrupt.
   *   3. Interrupt their threads, which frees one that is blocked in user code.
   *
   * Neither recording the outcome nor stopping needs memory, since the failure may be that none is
   * left. So there is no iterator, lambda or new exception on those paths.
   *
   * The collections are filled before any thread starts, and only read afterwards.
   */

  /**
   * How long success waits to be announced for a thread that was cut off. One that heeds interrupts
   * takes far less to start clearing up, which could still fail the run.
   */
  private static final long STRAGGLER_GRACE_NANOS = MILLISECONDS.toNanos(200);

  private final int cores = Runtime.getRuntime().availableProcessors();
  private final int linkCapacity;
  private final ThreadFactory threadFactory;
  private final Outcome outcome = new Outcome();
  private final List<Stage> stages = new ArrayList<>();
  private final List<Worker> workers = new ArrayList<>();
  private final IdentityHashMap<Thread, Worker> workersByThread = new IdentityHashMap<>();
  private final Map<String, Link<?>> inputs = new LinkedHashMap<>();

  /** The stages before this position are stopped. It only grows. */
  private volatile int stoppedBefore;

  /** {@code stageNames} leaves out the sink. */
  Run(List<String> stageNames, int linkCapacity, ThreadFactory threadFactory) {
    this.linkCapacity = linkCapacity;
    this.threadFactory = threadFactory;
    for (String name : stageNames) {
      stages.add(new Stage(this, stages.size(), name));
    }
    stages.add(new Stage(this, stages.size(), Plan.SINK));
  }

  int linkCapacity() {
    return linkCapacity;
  }

  boolean hasMoreThreadsThanCores() {
    return workers.size() > cores;
  }

  Stage stage(int position) {
    return stages.get(position);
  }

  Outcome outcome() {
    return outcome;
  }

  // Starting

  /** Notes that {@code link} is the input of {@code stage}, for {@link #stats}. */
  void feed(Stage stage, Link<?> link) {
    inputs.put(stage.name(), link);
  }

  void hire(Stage stage, String threadName, Worker.Task task) {
    Worker worker = new Worker(stage, threadName, task, threadFactory);
    workers.add(worker);
    workersByThread.put(worker.thread(), worker);
  }

  /** Sets up the stages, by {@code wiring}, and starts their threads. */
  void start(Runnable wiring) {
    try {
      wiring.run();
      stages.forEach(Stage::hire);
    } catch (RuntimeException | Error cannotMake) {
      abandon();
      throw cannotMake;
    }
    int started = 0;
    try {
      for (; started < workers.size(); started++) {
        workers.get(started).thread().start();
      }
    } catch (RuntimeException | Error cannotStart) {
      requestCancel();
      for (int i = started; i < workers.size(); i++) {
        workers.get(i).stage().workerEnded();
      }
      joinUninterruptibly();
      throw cannotStart;
    }
  }

  /** Clears up, on the calling thread, after a run none of whose threads will start. */
  void abandon() {
    requestCancel();
    for (int i = 0; i < stages.size(); i++) {
      stages.get(i).end();
    }
  }

  // Ending

  /** Called by the sink's last thread, if they all saw the end of the input. */
  void finish() throws InterruptedException {
    outcome.finish();
    Stage sink = stages.get(stages.size() - 1);
    long start = System.nanoTime();
    for (int i = 0; !sink.equals(workers.get(i).stage()); i++) {
      Worker worker = workers.get(i);
      boolean ended = worker.join(STRAGGLER_GRACE_NANOS - (System.nanoTime() - start));
      if (!ended && worker.isClearingUp()) {
        worker.join();
      }
    }
    announce();
  }

  void fail(String stage, Throwable failure) {
    if (outcome.fail(stage, failure)) {
      stopAll();
    } else {
      markStoppedBefore(stages.size()); // The caller may close a link before the first stop does.
    }
  }

  boolean isStopped(int position) {
    return position < stoppedBefore;
  }

  void stopBefore(int position) {
    markStoppedBefore(position);
    for (int i = 0; i < position; i++) {
      stages.get(i).closeLinks();
    }
    for (int i = 0; i < workers.size() && workers.get(i).stage().isStopped(); i++) {
      try {
        workers.get(i).interrupt();
      } catch (RuntimeException | Error cannotInterrupt) {
        outcome.suppress(cannotInterrupt); // It also closes any channel that the thread is in.
      }
    }
  }

  /** As {@link Worker#raiseShield}, if the calling thread is one of this run's. */
  boolean raiseShield() {
    Worker current = workersByThread.get(Thread.currentThread());
    return current != null && current.raiseShield();
  }

  void restoreShield(boolean before) {
    Worker current = workersByThread.get(Thread.currentThread());
    if (current != null) {
      current.restoreShield(before);
    }
  }

  private synchronized void markStoppedBefore(int position) {
    stoppedBefore = Math.max(stoppedBefore, position);
  }

  private void requestCancel() {
    if (outcome.cancel()) {
      stopAll();
    }
  }

  private void stopAll() {
    stopBefore(stages.size());
    announce();
  }

  /** Runs the users' callbacks, which should not inherit the stop's interrupt. */
  private void announce() {
    boolean before = raiseShield();
    outcome.announce();
    restoreShield(before);
  }

  // The handle

  /** As {@link #await()}, but however it ends, no thread is left. */
  void awaitOrCancel() throws InterruptedException {
    try {
      await();
    } finally {
      cancel();
    }
  }

  @Override
  public void await() throws InterruptedException {
    checkMayWait();
    for (int i = 0; i < workers.size(); i++) {
      workers.get(i).join();
    }
    outcome.throwUnlessSuccess();
  }

  @Override
  public boolean await(Duration timeout) throws InterruptedException {
    long nanos = Math.max(0, NANOSECONDS.convert(requireNonNull(timeout, "timeout")));
    checkMayWait();
    long start = System.nanoTime();
    for (int i = 0; i < workers.size(); i++) {
      if (!workers.get(i).join(nanos - (System.nanoTime() - start))) {
        return false;
      }
    }
    outcome.throwUnlessSuccess();
    return true;
  }

  @Override
  public void cancel() {
    requestCancel();
    if (!isOwnThread()) {
      joinUninterruptibly();
    }
  }

  @Override
  public Map<String, QueueStats> stats() {
    Map<String, QueueStats> stats = new LinkedHashMap<>();
    inputs.forEach((stage, link) -> stats.put(stage, link.stats()));
    return Collections.unmodifiableMap(stats);
  }

  private boolean isOwnThread() {
    return workersByThread.containsKey(Thread.currentThread());
  }

  private void checkMayWait() throws InterruptedException {
    if (isOwnThread()) {
      throw new IllegalStateException(
          "Thread "
              + Thread.currentThread().getName()
              + " belongs to this pipeline, so await would wait for itself: use completion()");
    }
    Checks.notInterrupted();
  }

  private void joinUninterruptibly() {
    boolean interrupted = false;
    for (int i = 0; i < workers.size(); i++) {
      while (workers.get(i).thread().isAlive()) {
        try {
          workers.get(i).join();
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
