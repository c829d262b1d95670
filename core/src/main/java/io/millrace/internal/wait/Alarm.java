package io.millrace.internal.wait;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.millrace.internal.util.Checks;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * At most one pending action on the JDK's shared timer thread. It uses {@code completeOnTimeout},
 * which can be cancelled and starts no other thread.
 */
public abstract class Alarm {
  /**
   * Completes with true when the time has come, or with false if it is cancelled. Guarded by this.
   */
  private @Nullable CompletableFuture<Boolean> pending;

  private long deadline;

  /** Runs on the timer thread, so it must not block. It may be called once more after a cancel. */
  protected abstract void ring();

  /** Makes sure that the alarm rings within this time. {@link Checks#FOREVER} changes nothing. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nobody is interested in the action's result.
  public final void setWithin(long nanos) {
    CompletableFuture<Boolean> timer;
    synchronized (this) {
      if (nanos == Checks.FOREVER
          || (pending != null && !pending.isDone() && Deadline.remaining(deadline) <= nanos)) {
        return;
      }
      cancel();
      timer = new CompletableFuture<>();
      timer.thenAccept(
          new Consumer<>() {
            @Override
            public void accept(Boolean due) {
              if (due) {
                ring();
              }
            }
          });
      pending = timer;
      deadline = Deadline.after(nanos);
    }
    try {
      timer.completeOnTimeout(true, nanos, NANOSECONDS);
    } catch (VirtualMachineError outOfStackOrHeap) {
      timer.complete(false); // So that the next call tries again.
      throw outOfStackOrHeap;
    }
  }

  public final synchronized void cancel() {
    if (pending != null && !pending.isDone()) {
      pending.complete(false);
    }
    pending = null;
  }
}
