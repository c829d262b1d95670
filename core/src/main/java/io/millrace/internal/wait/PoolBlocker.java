package io.millrace.internal.wait;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.RejectedExecutionException;

/** Tells a fork-join pool that its thread waits, so that it can start another in its place. */
public abstract class PoolBlocker implements ForkJoinPool.ManagedBlocker {

  public static boolean isOnPoolThread() {
    return Thread.currentThread() instanceof ForkJoinWorkerThread;
  }

  protected abstract void await() throws InterruptedException;

  public final void run() throws InterruptedException {
    try {
      ForkJoinPool.managedBlock(this);
    } catch (RejectedExecutionException poolIsAtItsLimit) {
      await(); // As the JDK's queues do.
    }
  }

  @Override
  public final boolean block() throws InterruptedException {
    await();
    return true;
  }

  @Override
  public final boolean isReleasable() {
    return false;
  }
}
