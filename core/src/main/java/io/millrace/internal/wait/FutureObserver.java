package io.millrace.internal.wait;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.util.IntrusiveList;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The futures of one side of a queue, as one observer in that side's {@link WaitQueue}. */
public final class FutureObserver extends PendingFutures implements Observer {
  /*
   * A future takes the steps that a thread does: it is added, a signal is requested, and then the
   * queue is looked at. A signal is good for one change only. So if futures remain after one, the
   * request and the look are repeated before any executor is called.
   *
   * A future has no thread with which to make the timed rechecks that WaitQueue's essay describes.
   * An alarm makes them instead.
   *
   * Progress: a signal takes the lock of this set, which is never held while the user's code runs.
   */

  private final WaitQueue waitQueue;
  private final Conditions conditions;

  /** This observer's place in the wait queue, while it has one. Guarded by this. */
  private IntrusiveList.@Nullable Node<Observer> node;

  private final Alarm recheck =
      new Alarm() {
        @Override
        protected void ring() {
          signal(null);
          scheduleRecheck(System.nanoTime() - lastAddedNanos);
        }
      };

  private volatile long lastAddedNanos;

  /**
   * {@code conditions} must make only volatile reads, since any thread may be the one that asks.
   */
  public FutureObserver(WaitQueue waitQueue, Conditions conditions) {
    this.waitQueue = waitQueue;
    this.conditions = conditions;
  }

  /** Completes {@code future} now if it can, and otherwise when a signal finds it due. */
  public <T> CompletableFuture<T> await(ReadinessFuture<T> future) {
    FutureResult outcome =
        future.watermark == ReadinessFuture.NO_WATERMARK
            ? conditions.toProceed()
            : conditions.toBeDrainedTo(future.watermark);
    if (outcome != null) {
      ReadinessFuture.dispatchAll(future.due(outcome, null));
      return future.future();
    }
    addAndRequestSignal(future);
    ReadinessFuture<?> due = takeDue(conditions, null);
    try {
      if (waitQueue.mayBeMissed()) {
        lastAddedNanos = System.nanoTime();
        scheduleRecheck(0);
      }
    } finally {
      ReadinessFuture.dispatchAll(due);
    }
    return future.future();
  }

  /** For a caller that looks at the queue itself, and wakes the wait queue if the future is due. */
  public void addAndRequestSignal(ReadinessFuture<?> future) {
    add(future);
    waitQueue.requestSignal();
  }

  @Override
  public void signal(@Nullable Relay relay) {
    ReadinessFuture<?> due = takeDue(conditions, null);
    try {
      if (!isEmpty()) {
        waitQueue.requestSignal();
        due = takeDue(conditions, due);
      }
    } finally {
      ReadinessFuture.dispatchAll(due);
    }
  }

  @Override
  protected void beforeFirst() {
    if (node == null) {
      IntrusiveList.Node<Observer> added = new IntrusiveList.Node<>();
      waitQueue.addObserver(added, this);
      node = added;
    }
  }

  @Override
  protected void afterLast(boolean abandoned) {
    waitQueue.removeObserver(requireNonNull(node));
    node = null;
    if (abandoned) { // Otherwise another future usually follows soon, and can use the same alarm.
      recheck.cancel();
    }
  }

  private void scheduleRecheck(long elapsedNanos) {
    if (!isEmpty() && waitQueue.mayBeMissed()) {
      recheck.setWithin(Timing.nanosUntilRecheck(elapsedNanos));
    }
  }
}
