package io.millrace.internal.locking;

import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.PoolBlocker;
import java.util.concurrent.locks.Condition;

/** The threads that wait on one side of a queue with a lock. Guarded by the queue's lock. */
final class ConditionQueue {
  private final SpinThenParkLock lock;
  private final Condition condition;
  private int waiting;
  private boolean wakeUnderWay;
  private long waits;

  ConditionQueue(SpinThenParkLock lock) {
    this.lock = lock;
    this.condition = lock.newCondition();
  }

  /**
   * Releases the lock, and waits for a signal for no longer than the shorter of the two times. A
   * call without a time-out lets a fork-join pool add a thread, even if it has to wake up for an
   * expiry.
   */
  void await(long timeoutNanos, long expiryNanos) throws InterruptedException {
    if (timeoutNanos == Checks.FOREVER
        && expiryNanos != Checks.FOREVER
        && PoolBlocker.isOnPoolThread()) {
      new PoolBlocker() {
        @Override
        protected void await() throws InterruptedException {
          ConditionQueue.this.await(expiryNanos);
        }
      }.run();
    } else {
      await(Math.min(timeoutNanos, expiryNanos));
    }
  }

  private void await(long nanos) throws InterruptedException {
    waiting++;
    try {
      lock.await(condition, nanos);
    } finally {
      waiting--;
      wakeUnderWay = false;
    }
  }

  /** Returns whether threads wait, and none has been signalled. One that has will wake the next. */
  boolean needsWaking() {
    return waiting > 0 && !wakeUnderWay;
  }

  void wakeOne() {
    wakeUnderWay = true;
    lock.setOwner();
    condition.signal();
  }

  void wakeAll() {
    lock.setOwner();
    condition.signalAll();
  }

  void countWait() {
    waits++;
  }

  long waits() {
    return waits;
  }
}
