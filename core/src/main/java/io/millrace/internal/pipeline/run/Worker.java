package io.millrace.internal.pipeline.run;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.millrace.internal.wait.PoolBlocker;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One thread of a stage. A stop interrupts it, except while it is clearing up. */
public final class Worker {
  private static final ThreadLocal<Worker> CURRENT = new ThreadLocal<>();

  final Resources resources = new Resources();

  private final int position;
  private final Thread thread;
  private boolean shielded;
  private boolean interruptOwed;

  /** The workers that this one waits for, with no time limit. {@code WaitGraph} guards it. */
  List<Worker> awaited = List.of();

  /** The last of its searches that came to this worker's group, if this is the first in that. */
  long lastSearch;

  /** {@code position} is that of its stage. */
  Worker(int position, String name, Consumer<Worker> work, ThreadFactory factory) {
    this.position = position;
    Thread made = factory.newThread(() -> work.accept(this));
    if (made == null) {
      throw new RejectedExecutionException("The thread factory gave no thread for " + name);
    }
    made.setName(name);
    this.thread = made;
  }

  /** Returns the calling thread's worker, in whichever run, if it has one. */
  static @Nullable Worker current() {
    try {
      return CURRENT.get();
    } catch (OutOfMemoryError full) {
      return null; // Only a thread that has no entry yet needs memory for one.
    }
  }

  public static Resources resourcesOfThisThread() {
    Worker current = current();
    if (current == null) {
      throw new IllegalStateException(
          "Thread " + Thread.currentThread().getName() + " is not one of a pipeline's");
    }
    return current.resources;
  }

  /** The first thing that the thread does. */
  void becomeCurrent() {
    CURRENT.set(this);
  }

  int position() {
    return position;
  }

  boolean isThisThread() {
    return thread.equals(Thread.currentThread());
  }

  Thread thread() {
    return thread;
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
      if (PoolBlocker.isOnPoolThread() && thread.isAlive()) {
        new PoolBlocker() {
          @Override
          protected void await() throws InterruptedException {
            thread.join();
          }
        }.run();
      }
    } catch (OutOfMemoryError noSpareThread) {
      // Wait all the same.
    }
    thread.join();
  }
}
