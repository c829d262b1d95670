package io.millrace.internal.pipeline.run;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.millrace.internal.wait.Alarm;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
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
   * may still need that. So after an early end, the sink's last thread does step 3 a moment after
   * it has finished. Those stages may just as well need what a stopped thread holds, so an alarm
   * does step 3 a second after the early end in any case. It runs on the JDK's timer thread, which
   * no discard handler can block.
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

  /**
   * After an early end, the stopped stages are interrupted this long after the sink has finished.
   */
  private static final long INTERRUPT_AFTER_SINK_NANOS = MILLISECONDS.toNanos(10);

  /** They are interrupted this long after the early end at the latest. */
  private static final long LATEST_INTERRUPT_NANOS = SECONDS.toNanos(1);

  private static final Action<Outcome> ANNOUNCE = Outcome::announce;

  private record StopAction(int position, Runnable action) {}

  final Flushes flushes = new Flushes();

  private final List<String> names;
  private final WorkerGroup group;
  private final Outcome outcome;
  private final List<StopAction> stopActions = new ArrayList<>();
  private final List<Runnable> shutdownActions = new ArrayList<>();
  private final List<Alarm> alarms = new CopyOnWriteArrayList<>();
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
    // After an early end, the source's failure lies beyond the last element that was wanted.
    if (deferred != null && !(sawTheEnd && stoppedBefore > 0)) {
      fail(0, deferred);
    } else if (sawTheEnd) {
      finish();
    }
  }

  private void finish() throws InterruptedException {
    if (!outcome.finish()) {
      return; // Whoever stopped the run announces that.
    }
    flushes.progress.wake();
    if (!group.join(group.countBefore(stoppedBefore), INTERRUPT_AFTER_SINK_NANOS)) {
      interruptBefore(stoppedBefore);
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
  private void stopBefore(int position) {
    markStoppedBefore(position);
    for (int i = 0; i < stopActions.size(); i++) {
      if (stopActions.get(i).position() < position) {
        stopActions.get(i).action().run();
      }
    }
  }

  /** Stops the stages before {@code position}, and lets the others finish. */
  void endEarly(int position) {
    stopBefore(position);
    try {
      Alarm alarm =
          new Alarm() {
            @Override
            protected void ring() {
              interruptBefore(position);
            }
          };
      alarms.add(alarm);
      alarm.setWithin(LATEST_INTERRUPT_NANOS);
    } catch (OutOfMemoryError full) {
      interruptBefore(position);
    }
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
    flushes.progress.wake();
    announce();
  }

  /** Runs the users' callbacks, which should not inherit the stop's interrupt. */
  private void announce() {
    for (int i = 0; i < alarms.size(); i++) {
      alarms.get(i).cancel();
    }
    clearUp(names.size() - 1, ANNOUNCE, outcome);
  }
}
