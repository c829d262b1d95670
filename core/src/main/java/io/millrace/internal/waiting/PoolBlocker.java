package io.millrace.internal.waiting;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.RejectedExecutionException;

/** Tells a fork-join pool that its thread waits, so that it can start another in its place. */
final class PoolBlocker implements ForkJoinPool.ManagedBlocker {
  private final Runnable wait;

  private PoolBlocker(Runnable wait) {
    this.wait = wait;
  }

  static boolean isOnPoolThread() {
    return Thread.currentThread() instanceof ForkJoinWorkerThread;
  }

  static void run(Runnable wait) throws InterruptedException {
    try {
      ForkJoinPool.managedBlock(new PoolBlocker(wait));
    } catch (RejectedExecutionException poolIsAtItsLimit) {
      wait.run(); // As the JDK's queues do.
    }
  }

  @Override
  public boolean block() {
    wait.run();
    return true;
  }

  @Override
  public boolean isReleasable() {
    return false;
  }
}
