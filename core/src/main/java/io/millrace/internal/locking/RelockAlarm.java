package io.millrace.internal.locking;

import io.millrace.internal.wait.Alarm;

/**
 * An alarm that takes a queue's lock and releases it, so that the release sees what has changed.
 */
final class RelockAlarm extends Alarm {
  /** How soon it tries again if the lock is held. The timer thread must not wait for it. */
  private static final long RETRY_NANOS = 1_000_000;

  private final QueueMonitor monitor;

  RelockAlarm(QueueMonitor monitor) {
    this.monitor = monitor;
  }

  @Override
  protected void ring() {
    if (monitor.tryLock()) {
      monitor.unlock();
    } else {
      setWithin(RETRY_NANOS);
    }
  }
}
