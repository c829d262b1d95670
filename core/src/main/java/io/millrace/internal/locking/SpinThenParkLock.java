package io.millrace.internal.locking;

import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.Backoff;
import io.millrace.ring.WaitStrategy;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.Condition;

/**
 * A reentrant lock for which a thread spins briefly before it parks. Meanwhile the holder, which
 * needs the lock for only nanoseconds at a time, has the queue's cache lines to itself and no
 * thread to unpark.
 *
 * <p>It is not a {@code ReentrantLock}, because that could neither {@link #prepareToSignal} nor
 * {@link #lockWithoutOwner}.
 */
@SuppressWarnings("serial") // Never serialized.
abstract class SpinThenParkLock extends AbstractQueuedSynchronizer {
  /*
   * The state is FREE or HELD. A holder that has set itself as the owner can lock again and use a
   * condition. That stores a reference, and the garbage collector's barrier for it costs about a
   * fifth of an insert. So a holder that will do neither may leave it out.
   */

  private static final int FREE = 0;
  private static final int HELD = 1;

  /** A request that is never granted. */
  private static final int UNOBTAINABLE = -1;

  /** How often the holder has come in again. Guarded by this lock. */
  private int reentries;

  private boolean prepared;

  public final void lock() {
    lockWithoutOwner();
    setOwner();
  }

  /** The caller must {@link #setOwner} before it runs the user's code, or waits, or signals. */
  final void lockWithoutOwner() {
    if (!compareAndSetState(FREE, HELD) && !reenterOrTryAgain()) {
      acquire(HELD);
    }
  }

  /** Fails if the lock is held, even by the calling thread. */
  final boolean tryLock() {
    return tryAcquire(HELD);
  }

  final void lockInterruptibly() throws InterruptedException {
    Checks.notInterrupted();
    if (!compareAndSetState(FREE, HELD) && !reenterOrTryAgain()) {
      acquireInterruptibly(HELD);
    }
    setOwner();
  }

  final void setOwner() {
    setExclusiveOwnerThread(Thread.currentThread());
  }

  final void releaseOneHold() {
    if (reentries > 0) {
      reentries--;
    } else {
      release(HELD);
    }
  }

  /** For the holder: returns whether it came in again, from user code that runs under the lock. */
  final boolean isReentered() {
    return reentries > 0;
  }

  /** Leaves the holder with one hold. Returns how many more it had, for {@link #restoreHolds}. */
  final int keepOneHold() {
    int heldAgain = reentries;
    reentries = 0;
    return heldAgain;
  }

  /** Locks again, even on a full heap, because callers further up are going to unlock. */
  final void restoreHolds(int heldAgain) {
    try {
      lock();
    } catch (OutOfMemoryError noPlaceInTheQueue) {
      for (int round = 0; !tryAcquire(HELD); round++) {
        Backoff.duringStall(round, WaitStrategy.PARK);
      }
    }
    reentries = heldAgain;
  }

  /** Releases all reentrant holds while it waits. */
  @SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
  final void await(Condition condition, long nanos) throws InterruptedException {
    setOwner();
    prepareToSignal();
    int heldAgain = keepOneHold();
    try {
      if (nanos == Checks.FOREVER) {
        condition.await();
      } else {
        condition.awaitNanos(nanos);
      }
    } finally {
      reentries = heldAgain;
    }
  }

  final Condition newCondition() {
    return new ConditionObject();
  }

  /**
   * A synchronizer allocates its queue when a thread first joins it. If a signal does that on a
   * full heap, JDK 17 throws at the signaller, whose element is then lost, and forgets the waiter.
   * So join the queue once now, and give up at once.
   */
  private void prepareToSignal() throws InterruptedException {
    if (!prepared) {
      tryAcquireNanos(UNOBTAINABLE, 1);
      prepared = true;
    }
  }

  private boolean reenterOrTryAgain() {
    if (isHeldExclusively()) {
      reentries++;
      return true;
    }
    for (int retries = 0; Backoff.beforeRetryingLock(retries); retries++) {
      if (tryAcquire(HELD)) {
        return true;
      }
    }
    return false;
  }

  /** Sets the owner, since a thread that returns from a wait may be inside the user's code. */
  @Override
  protected boolean tryAcquire(int request) {
    if (request == UNOBTAINABLE || getState() != FREE || !compareAndSetState(FREE, HELD)) {
      return false;
    }
    setOwner();
    return true;
  }

  @Override
  protected boolean tryRelease(int ignored) {
    setExclusiveOwnerThread(null);
    setState(FREE);
    return true;
  }

  /** The owner is a plain field, but a thread finds itself there only by its own latest write. */
  @Override
  @SuppressWarnings("ReferenceEquality") // Identity is the question.
  protected boolean isHeldExclusively() {
    return getExclusiveOwnerThread() == Thread.currentThread();
  }
}
