package io.millrace.internal.locking;

import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.Alarm;
import io.millrace.internal.wait.FutureResult;
import io.millrace.internal.wait.PendingFutures;
import io.millrace.internal.wait.ReadinessFuture;
import org.jspecify.annotations.Nullable;

/**
 * The futures that wait for room or for a size on a queue with a lock. Whoever is about to release
 * the lock finds out which are due, and hands them to their executors afterwards.
 *
 * <p>On an expiring queue, a future can also become due without any call. One alarm is set for the
 * earliest such moment.
 */
final class ProducerFutures extends PendingFutures implements PendingFutures.Conditions {

  private final QueueMonitor monitor;

  private final Alarm alarm;

  ProducerFutures(QueueMonitor monitor) {
    this.alarm = new RelockAlarm(monitor);
    this.monitor = monitor;
  }

  // With the queue's lock held

  /** Removes the futures that are due, and returns them in front of {@code chain}. */
  @Nullable ReadinessFuture<?> takeDue(@Nullable ReadinessFuture<?> chain) {
    if (isEmpty()) {
      return chain;
    }
    ReadinessFuture<?> due = takeDue(this, chain);
    if (monitor.canExpire()) {
      setAlarm();
    }
    return due;
  }

  @Override
  public @Nullable FutureResult toProceed() {
    return FutureResult.ofRoom(monitor.nanosUntilRoom() == 0, monitor.closeReason());
  }

  @Override
  public @Nullable FutureResult toBeDrainedTo(int size) {
    return FutureResult.ofDraining(monitor.nanosUntilSize(size) == 0, monitor.closeReason());
  }

  @Override
  protected void afterLast(boolean abandoned) {
    alarm.cancel();
  }

  /**
   * The lock of this set keeps the last future from being abandoned just before the alarm is set.
   */
  private synchronized void setAlarm() {
    int size = highestSize();
    try {
      alarm.setWithin(
          Math.min(
              hasProceeding() ? monitor.nanosUntilRoom() : Checks.FOREVER,
              size >= 0 ? monitor.nanosUntilSize(size) : Checks.FOREVER));
    } catch (OutOfMemoryError full) {
      // Releasing the queue's lock must not fail. The next call on the queue tries again.
    }
  }
}
