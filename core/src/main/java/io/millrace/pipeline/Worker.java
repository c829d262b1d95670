package io.millrace.pipeline;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;

/** One thread of a stage. A stop interrupts it, except while it is clearing up. */
final class Worker {
  /** A thread's whole work. */
  interface Task {
    void run() throws Exception;
  }

  private final Stage stage;
  private final Task task;
  private final Thread thread;
  private boolean shielded;
  private boolean interruptOwed;

  Worker(Stage stage, String name, Task task, ThreadFactory factory) {
    this.stage = stage;
    this.task = task;
    Thread made = factory.newThread(this::work);
    if (made == null) {
      throw new RejectedExecutionException(
          "The thread factory gave no thread for stage " + stage.name());
    }
    made.setName(name);
    this.thread = made;
  }

  Thread thread() {
    return thread;
  }

  Stage stage() {
    return stage;
  }

  synchronized void interrupt() {
    if (shielded) {
      interruptOwed = true;
    } else {
      thread.interrupt();
    }
  }

  /**
   * Called on this thread, to put off any interrupt until the shield is lowered, so that clearing
   * up may block or do I/O.
   *
   * @return what to give to {@link #restoreShield}
   */
  synchronized boolean raiseShield() {
    boolean before = shielded;
    shielded = true;
    interruptOwed |= Thread.interrupted();
    return before;
  }

  synchronized void restoreShield(boolean before) {
    shielded = before;
    if (!shielded && interruptOwed) {
      interruptOwed = false;
      thread.interrupt();
    }
  }

  synchronized boolean isClearingUp() {
    return shielded;
  }

  /** Returns whether the thread ended in time. */
  boolean join(long nanos) throws InterruptedException {
    NANOSECONDS.timedJoin(thread, nanos);
    return !thread.isAlive();
  }

  /** Lets a fork-join pool replace the caller meanwhile, since the run may need that pool. */
  void join() throws InterruptedException {
    try {
      if (Thread.currentThread() instanceof ForkJoinWorkerThread) {
        ForkJoinPool.managedBlock(new JoinBlocker());
      }
    } catch (OutOfMemoryError | RejectedExecutionException noSpareThread) {
      // Wait all the same.
    }
    thread.join();
  }

  private void work() {
    try {
      stage.checkNotStopped(); // A thread that had not started may have missed its interrupt.
      task.run();
    } catch (Throwable failure) {
      stage.fail(failure);
    }
    raiseShield();
    stage.workerEnded();
  }

  private final class JoinBlocker implements ForkJoinPool.ManagedBlocker {
    @Override
    public boolean block() throws InterruptedException {
      thread.join();
      return true;
    }

    @Override
    public boolean isReleasable() {
      return !thread.isAlive();
    }
  }
}
