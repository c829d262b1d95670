package io.millrace.locking;

import io.millrace.internal.Checks;
import io.millrace.internal.Spin;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A lock that a latecomer tries a few more times, with pauses, before it parks. Meanwhile the
 * holder, who needs it for only nanoseconds a time, has the queue's cache lines to itself and
 * nobody to unpark.
 */
@SuppressWarnings("serial") // Never serialized.
final class PatientLock extends ReentrantLock {
  private static final int TRIES = Spin.ONE_CPU ? 0 : 4;
  private static final long PAUSE_NANOS = 2_000;

  @Override
  public void lock() {
    if (!tryLock() && !tryAgain()) {
      super.lock();
    }
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    Checks.notInterrupted();
    if (!tryLock() && !tryAgain()) {
      super.lockInterruptibly();
    }
  }

  private boolean tryAgain() {
    for (int i = 0; i < TRIES; i++) {
      Spin.pause(PAUSE_NANOS);
      if (tryLock()) {
        return true;
      }
    }
    return false;
  }
}
