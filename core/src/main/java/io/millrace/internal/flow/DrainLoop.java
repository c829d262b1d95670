package io.millrace.internal.flow;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Runs small steps of work on an executor, on one thread at a time. Any thread can ask for more
 * steps with {@link #schedule}.
 */
abstract class DrainLoop {
  /*
   * Whoever changes the state from IDLE owns the loop, until it changes the state back. A
   * schedule() meanwhile only leaves NOTIFIED, so it never calls a step from inside another. The
   * owner writes RUNNING before it looks for work, and becomes IDLE by a CAS from RUNNING. So work
   * that is added before a schedule() is always seen. These atomic accesses, and the executor, also
   * order one owner's steps before the next one's.
   *
   * Progress: schedule() is wait-free, apart from the executor.
   */

  /** After this many steps, the loop lets the executor's other tasks run. */
  private static final int STEPS_PER_TASK = 256;

  private static final int IDLE = 0;
  private static final int RUNNING = 1;
  private static final int NOTIFIED = 2;

  private final AtomicInteger state = new AtomicInteger(IDLE);
  private final Executor executor;
  private final Runnable task = this::drain;

  /** The steps of the current task. Only the loop's owner uses it. */
  private int steps;

  DrainLoop(Executor executor) {
    this.executor = executor;
  }

  /** Does one step. Returns false if there is nothing more to do until the next schedule. */
  abstract boolean step();

  /**
   * Ends the stream, because a step or the executor has thrown. It is called in place of a step.
   */
  abstract void abort(Throwable failure);

  /** Called between two steps, once for each full task. */
  void afterFullTask() {}

  /** For a step that does the work of several. */
  final void countExtraStep() {
    steps++;
  }

  final void schedule() {
    if (state.getAndSet(NOTIFIED) == IDLE) {
      try {
        executor.execute(task);
      } catch (Throwable refused) {
        abortAndRelease(refused);
      }
    }
  }

  /** Schedules when {@code future} completes in any way. */
  @SuppressWarnings("FutureReturnValueIgnored") // A step reads the outcome from the future itself.
  final void scheduleAfter(CompletableFuture<?> future) {
    future.handle(
        (result, failure) -> {
          schedule();
          return true;
        });
  }

  private void drain() {
    try {
      state.set(RUNNING);
      steps = 0;
      while (step() || !becomeIdle()) {
        if (++steps >= STEPS_PER_TASK) {
          afterFullTask();
          if (new Continuation().submit()) {
            return;
          }
          steps = 0;
        }
      }
    } catch (Throwable failure) {
      abortAndRelease(failure);
    }
  }

  /** Returns false if more work has been announced meanwhile. */
  private boolean becomeIdle() {
    boolean idle = state.compareAndSet(RUNNING, IDLE);
    if (!idle) {
      state.set(RUNNING);
    }
    return idle;
  }

  private void abortAndRelease(Throwable failure) {
    state.set(RUNNING);
    do {
      abort(failure);
    } while (!becomeIdle());
  }

  /** The next task of a busy loop. On a direct executor it does nothing, which avoids recursion. */
  private final class Continuation implements Runnable {
    // Only the submitter can find itself here, so these need no synchronization.
    private @Nullable Thread submitter = Thread.currentThread();
    private boolean ranDirectly;

    /** Returns false if the caller must go on with the loop itself. */
    boolean submit() {
      executor.execute(this);
      submitter = null;
      return !ranDirectly;
    }

    @Override
    public void run() {
      if (Thread.currentThread().equals(submitter)) {
        ranDirectly = true;
      } else {
        drain();
      }
    }
  }
}
