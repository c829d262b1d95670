package io.millrace.internal.pipeline.run;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ends a run's stages, and records why. It knows a stage only by its position and its name. */
final class Supervisor {
  /*
   * Normally the end flows downstream: a stage's last thread closes its output, and the sink
   * records that it saw the end. That record is the only way to success. A shutdown only has the
   * source end sooner.
   *
   * A stop covers a prefix of the stages: all of them after a failure or a cancel, and those before
   * a limit or a takeWhile that has had enough. It has three steps.
   *
   *   1. Mark the stages, all with one write. A reader that finds its link closed looks at the
   *      mark, so it never takes a stop for the end of the input.
   *   2. Close their links, and end any other wait of ours. That needs no interrupt, which user
   *      code may have swallowed.
   *   3. Interrupt their threads, which frees one that is blocked in user code.
   *
   * An interrupt closes any channel that its thread uses, and after an early end the later stages
   * may still need that. So step 3 then waits until the sink has finished, and a moment more. It
   * waits a second at most, since those stages may just as well need what such a thread holds.
   *
   * Neither recording the outcome nor stopping needs memory, since the failure may be that none is
   * left. So there is no iterator, lambda or new exception on those paths.
   *
   * The lists are filled before any thread starts, and only read afterwards.
   */

  /**
   * How long success waits to be announced for a thread that was cut off. One that heeds interrupts
   * takes far less to start clearing up, which could still fail the run.
   */
  private static final long STRAGGLER_GRACE_NANOS = MILLISECONDS.toNanos(200);

  private static final long NANOS_BETWEEN_LOOKS = MILLISECONDS.toNanos(10);
  private static final int MOST_LOOKS = 100;

  private static final Action<Outcome> ANNOUNCE = Outcome::announce;

  private record StopAction(int position, Runnable action) {}

  private final List<String> names;
  private final WorkerGroup group;
  private final Outcome outcome;
  private final List<StopAction> stopActions = new ArrayList<>();
  private final List<Runnable> shutdownActions = new ArrayList<>();
  private volatile boolean shuttingDown;

  /** The stages before this position are stopped. It only grows. */
  private volatile int stoppedBefore;

  private volatile @Nullable Throwable sourceFailure;

  Supervisor(List<String> names, WorkerGroup group, Outcome outcome) {
    this.names = names;
    this.group = group;
    this.outcome = outcome;
  }

  /** Adds to step 2 for the stage at {@code position}. */
  void onStop(int position, Runnable action) {
    stopActions.add(new StopAction(position, action));
  }

  void onShutdown(Runnable action) {
    shutdownActions.add(action);
  }

  boolean isShuttingDown() {
    return shuttingDown;
  }

  boolean isStopped(int position) {
    return position < stoppedBefore;
  }

  void deferSourceFailure(Throwable failure) {
    sourceFailure = failure;
  }

  /** Called by the sink's last thread. {@code sawTheEnd}: they all read their input to its end. */
  void sinkEnded(boolean sawTheEnd) throws InterruptedException {
    Throwable deferred = sourceFailure;
    if (deferred != null) {
      fail(0, deferred);
    } else if (sawTheEnd) {
      finish();
    }
  }

  private void finish() throws InterruptedException {
    if (!outcome.finish()) {
      return; // Whoever stopped the run announces that.
    }
    int beforeSink = group.countBefore(names.size() - 1);
    if (!group.join(beforeSink, STRAGGLER_GRACE_NANOS)) {
      for (int i = 0; i < beforeSink; i++) {
        if (group.get(i).isClearingUp()) {
          group.get(i).join();
        }
      }
    }
    announce();
  }

  void fail(int position, Throwable failure) {
    if (outcome.fail(names.get(position), failure)) {
      stopAll();
    } else {
      markStoppedBefore(names.size()); // The caller may close a link before the first stop does.
    }
  }

  void suppress(Throwable failure) {
    outcome.suppress(failure);
  }

  /** Returns whether it came in time. */
  boolean cancel() {
    boolean inTime = outcome.cancel();
    if (inTime) {
      stopAll();
    }
    return inTime;
  }

  void shutdown() {
    shuttingDown = true;
    for (int i = 0; i < shutdownActions.size(); i++) {
      shutdownActions.get(i).run();
    }
  }

  /** Steps 1 and 2. */
  void stopBefore(int position) {
    markStoppedBefore(position);
    for (int i = 0; i < stopActions.size(); i++) {
      if (stopActions.get(i).position() < position) {
        stopActions.get(i).action().run();
      }
    }
  }

  /** Step 3 of an early end, for the thread that made it, once that has closed its output. */
  void interruptStragglers(int position) {
    int count = group.countBefore(position);
    try {
      boolean lastLook = false;
      for (int look = 1; !lastLook; look++) {
        lastLook = look == MOST_LOOKS || outcome.isDecided();
        if (group.join(count, NANOS_BETWEEN_LOOKS)) {
          return;
        }
      }
    } catch (InterruptedException | OutOfMemoryError cannotWait) {
      // Then they are interrupted sooner.
    }
    interruptBefore(position);
  }

  void interruptBefore(int position) {
    for (int i = 0, count = group.countBefore(position); i < count; i++) {
      try {
        group.get(i).interrupt();
      } catch (RuntimeException | Error cannotInterrupt) {
        outcome.suppress(cannotInterrupt); // It also closes any channel that the thread is in.
      }
    }
  }

  /** Runs a user's code that no stop may interrupt. A failure is blamed on that stage. */
  <T> void clearUp(int position, Action<? super T> action, T target) {
    Worker current = Worker.current();
    boolean wasShielded = current != null && current.raiseShield();
    try {
      action.accept(target);
    } catch (Throwable failure) {
      fail(position, failure);
    }
    if (current != null) {
      current.restoreShield(wasShielded);
    }
  }

  private synchronized void markStoppedBefore(int position) {
    stoppedBefore = Math.max(stoppedBefore, position);
  }

  private void stopAll() {
    stopBefore(names.size());
    interruptBefore(names.size());
    announce();
  }

  /** Runs the users' callbacks, which should not inherit the stop's interrupt. */
  private void announce() {
    clearUp(names.size() - 1, ANNOUNCE, outcome);
  }
}
