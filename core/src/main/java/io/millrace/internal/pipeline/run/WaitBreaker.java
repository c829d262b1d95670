package io.millrace.internal.pipeline.run;

import org.jspecify.annotations.Nullable;

/** Ends a thread's waits on a queue, and interrupts nothing else that the thread does. */
public final class WaitBreaker {
  private @Nullable Thread waiter;
  private volatile boolean tripped;

  /** Ends the current wait, and has later ones skipped. Any thread may call it. */
  public synchronized void trip() {
    tripped = true;
    if (waiter != null) {
      waiter.interrupt();
    }
  }

  public boolean isTripped() {
    return tripped;
  }

  /** It may swallow a stop's interrupt with its own, so look for a stop afterwards. */
  public void run(Task wait) throws Exception {
    if (!enter()) {
      return;
    }
    try {
      wait.run();
    } catch (InterruptedException interrupt) {
      if (!tripped) {
        throw interrupt;
      }
    } finally {
      leave();
    }
  }

  private synchronized boolean enter() {
    waiter = tripped ? null : Thread.currentThread();
    return !tripped;
  }

  private synchronized void leave() {
    waiter = null;
    if (tripped) {
      Thread.interrupted();
    }
  }
}
