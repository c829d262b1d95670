package io.millrace.internal.pipeline.run;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Lets other threads interrupt one call that a thread makes, and nothing else that it does. */
public final class WaitBreaker {
  private final BooleanSupplier reasonToSkip;
  private @Nullable Thread waiter;
  private boolean interrupted;

  /** Whoever makes {@code reasonToSkip} true must then call {@link #interrupt}. */
  public WaitBreaker(BooleanSupplier reasonToSkip) {
    this.reasonToSkip = reasonToSkip;
  }

  /** Interrupts the call, if it is under way. */
  public synchronized void interrupt() {
    if (waiter != null) {
      interrupted = true;
      waiter.interrupt();
    }
  }

  /**
   * Makes the call, unless there is a reason to skip it. After our interrupt it ignores any
   * exception, because the user's code may have wrapped the interrupt in one. It may swallow a
   * stop's interrupt with its own, so look for a stop afterwards.
   */
  public void run(Task call) throws Exception {
    if (!enter()) {
      return;
    }
    try {
      call.run();
    } catch (Exception failure) {
      if (!wasInterrupted()) {
        throw failure;
      }
    } finally {
      leave();
    }
  }

  private synchronized boolean enter() {
    waiter = reasonToSkip.getAsBoolean() ? null : Thread.currentThread();
    return waiter != null;
  }

  private synchronized boolean wasInterrupted() {
    return interrupted;
  }

  private synchronized void leave() {
    waiter = null;
    if (interrupted) {
      interrupted = false;
      Thread.interrupted();
    }
  }
}
