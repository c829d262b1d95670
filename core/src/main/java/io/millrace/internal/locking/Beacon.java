package io.millrace.internal.locking;

import io.millrace.BoundedQueue;
import io.millrace.Receiver;
import io.millrace.internal.routing.select.Selectable;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.WaitQueue;
import io.millrace.ring.WaitStrategy;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Shows selects, outside the lock, whether a queue has an element and whether it is closed. A
 * select that took the lock to look could be held up by a slow destination, and with it the
 * wake-ups of every other queue in whose line it stands.
 */
final class Beacon {
  private final WaitQueue selects = new WaitQueue(/* wakerIsAlone= */ false);
  private final AtomicLong waits = new AtomicLong();

  // Written with the lock held.
  private volatile boolean lit;
  private volatile @Nullable CloseReason closeReason;

  Beacon(boolean hasElement, @Nullable CloseReason closeReason) {
    this.lit = hasElement;
    this.closeReason = closeReason;
  }

  /** Returns its argument. If that is true, call {@link #wakeSelect} next. */
  boolean show(boolean hasElement) {
    if (lit != hasElement) {
      lit = hasElement;
    }
    return hasElement;
  }

  void wakeSelect() {
    selects.wake();
  }

  void close(CloseReason how) {
    closeReason = how;
    selects.wakeAll();
  }

  long waits() {
    return waits.get();
  }

  <E> Selectable<E> sourceFor(BoundedQueue<E> queue, SpinThenParkLock lock) {
    return new Selectable<>() {
      @Override
      public Receiver<E> receiver() {
        return queue;
      }

      @Override
      public boolean mayProceed() {
        return lit;
      }

      @Override
      public @Nullable CloseReason closeReason() {
        return closeReason;
      }

      @Override
      public WaitQueue sleepers() {
        return selects;
      }

      @Override
      public WaitStrategy strategy() {
        return WaitStrategy.PARK;
      }

      @Override
      public int size() {
        return queue.size();
      }

      @Override
      public void countWait() {
        if (lock.isHeldExclusively()) { // It would park with the lock, and keep producers out.
          throw new IllegalStateException(
              "Code that runs under a queue's lock cannot wait on a select over that queue");
        }
        waits.incrementAndGet();
      }
    };
  }
}
