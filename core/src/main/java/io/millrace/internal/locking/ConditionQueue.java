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

  /** Releases the lock while it waits. Returns what is left of the time-out. */
  long await(long nanos) throws InterruptedException {
    waiting++;
    try {
      return lock.await(condition, nanos);
    } finally {
      waiting--;
      wakeUnderWay = false;
    }
  }

  /**
   * As {@link #await}, but for no longer than {@code alarmNanos}. A wait that is otherwise untimed
   * still lets a fork-join pool add a thread.
   */
  long awaitWithAlarm(long nanos, long alarmNanos) throws InterruptedException {
    if (nanos <= alarmNanos) {
      return await(nanos);
    }
    if (nanos != Checks.FOREVER) {
      return nanos - (alarmNanos - await(alarmNanos));
    }
    if (PoolBlocker.isOnPoolThread()) {
      new PoolBlocker() {
        @Override
        protected void await() throws InterruptedException {
          ConditionQueue.this.await(alarmNanos);
        }
      }.run();
    } else {
      await(alarmNanos);
    }
    return nanos;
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
