package io.millrace.internal.pipeline.run;

import io.millrace.QueueStats;
import io.millrace.internal.util.Checks;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadFactory;
import java.util.function.Supplier;

/** One execution of a pipeline: it is set up, started, watched and waited for here. */
public final class Run {
  private final ThreadFactory threadFactory;
  private final WorkerGroup group = new WorkerGroup();
  private final Outcome outcome;
  private final Supervisor supervisor;
  private final List<Stage> stages = new ArrayList<>();
  private final Map<String, Link<?>> inputs = new LinkedHashMap<>();

  /** {@code stageNames} ends with the sink's. */
  public Run(
      List<String> stageNames, ThreadFactory threadFactory, Supplier<FailureReport> blankReports) {
    this.threadFactory = threadFactory;
    this.outcome = new Outcome(blankReports, stageNames.get(stageNames.size() - 1));
    this.supervisor = new Supervisor(stageNames, group, outcome);
    for (String name : stageNames) {
      stages.add(new Stage(supervisor, group, stages.size(), name));
    }
  }

  // Setting up

  public Stage stage(int position) {
    return stages.get(position);
  }

  /** Makes the link from the stage at {@code position} to the next. */
  public <T> Link<T> linkAfter(int position, Link.Dimensions dimensions, Discarder<T> discarder) {
    Stage reader = stage(position + 1);
    Link<T> link = new Link<>(dimensions, stage(position), reader, discarder);
    inputs.put(reader.name(), link);
    supervisor.flushes.addLink(link::isIdle);
    return link;
  }

  /** Sets up the stages, by {@code wiring}, and starts their threads. */
  public void start(Runnable wiring) {
    setUp(wiring);
    startThreads();
  }

  /** As {@link #start} and {@link #await()}, but however it ends, no thread is left. */
  public void runToEnd(Runnable wiring) throws InterruptedException {
    if (Thread.interrupted()) {
      try {
        wiring.run();
      } finally {
        abandon(); // No thread starts, but a stream is closed.
      }
      throw new InterruptedException();
    }
    setUp(wiring);
    group.beginWait(); // Before they start, so that this is never the wait that is refused.
    try {
      startThreads();
      Checks.notInterrupted();
      group.join();
      outcome.throwUnlessSuccess();
    } finally {
      supervisor.cancel();
      group.joinUninterruptibly();
      WaitGraph.endWait();
    }
  }

  private void setUp(Runnable wiring) {
    try {
      wiring.run();
      stages.forEach(stage -> stage.makeThreads(threadFactory));
      WaitGraph.load();
    } catch (RuntimeException | Error cannotMake) {
      abandon();
      throw cannotMake;
    }
  }

  private void startThreads() {
    int started = 0;
    try {
      for (; started < group.size(); started++) {
        group.get(started).thread().start();
      }
    } catch (RuntimeException | Error cannotStart) {
      supervisor.cancel();
      for (int i = started; i < group.size(); i++) {
        stage(group.get(i).position()).workerEnded();
      }
      group.joinUninterruptibly();
      throw cannotStart;
    }
  }

  /** Clears up, on the calling thread, after a run none of whose threads will start. */
  private void abandon() {
    supervisor.cancel();
    for (int i = 0; i < stages.size(); i++) {
      stages.get(i).end();
    }
  }

  // Running

  public void await() throws InterruptedException {
    Checks.notInterrupted();
    if (!group.beginWait()) {
      throw waitForItself("await");
    }
    try {
      group.join();
    } finally {
      WaitGraph.endWait();
    }
    outcome.throwUnlessSuccess();
  }

  public boolean await(long nanos) throws InterruptedException {
    Checks.notInterrupted();
    if (group.includesThisThread()) {
      throw waitForItself("await");
    }
    boolean ended = group.join(group.size(), nanos);
    if (ended) {
      outcome.throwUnlessSuccess();
    }
    return ended;
  }

  public boolean flush(long nanos) throws InterruptedException {
    Checks.notInterrupted();
    if (group.includesThisThread()) {
      throw waitForItself("flush");
    }
    boolean done = supervisor.flushes.flush(nanos, outcome::isDecided);
    outcome.throwIfStopped();
    return done;
  }

  public void shutdown() {
    supervisor.shutdown();
  }

  public void shutdownNow() {
    supervisor.cancel();
  }

  public void cancel() {
    boolean inTime = supervisor.cancel();
    Worker caller = Worker.current();
    // If late, one of our threads may be in a callback, waiting for a lock that the caller's holds.
    boolean lateCallback = !inTime && caller != null && caller.isClearingUp();
    if (!lateCallback && group.beginWait()) {
      try {
        group.joinUninterruptibly();
      } finally {
        WaitGraph.endWait();
      }
    }
  }

  public CompletionStage<Void> completion() {
    return outcome.listen();
  }

  public Map<String, QueueStats> stats() {
    Map<String, QueueStats> stats = new LinkedHashMap<>();
    inputs.forEach((stage, link) -> stats.put(stage, link.stats()));
    return Collections.unmodifiableMap(stats);
  }

  /** For elements that have left the sink, and yet will not be used. */
  public <T> void discard(Discarder<T> discarder, T element) {
    discarder.discard(supervisor, element);
  }

  private static IllegalStateException waitForItself(String method) {
    return new IllegalStateException(
        "This pipeline needs thread "
            + Thread.currentThread().getName()
            + " to go on, so "
            + method
            + " would wait for itself"
            + (method.equals("await") ? ": use completion()" : ""));
  }
}
