package io.millrace.internal.locking;

import io.millrace.internal.locking.store.QueueEnd;
import io.millrace.internal.locking.store.Store;
import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.Deadline;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The consumers' side of a queue with a lock: hands out one element, or a batch. */
public final class Removals<E> {
  private final QueueMonitor monitor;
  private final Store<E> store;

  public Removals(QueueMonitor monitor, Store<E> store) {
    this.monitor = monitor;
    this.store = store;
  }

  public @Nullable E peek(QueueEnd end) {
    monitor.lockBriefly();
    try {
      monitor.dropOverdue();
      return store.size() == 0 ? null : store.peek(end);
    } finally {
      monitor.unlock();
    }
  }

  public @Nullable E poll(QueueEnd end) {
    monitor.lockBriefly();
    try {
      monitor.dropOverdue();
      return store.size() == 0 ? null : store.remove(end);
    } finally {
      monitor.unlock();
    }
  }

  public @Nullable E poll(QueueEnd end, long nanos) throws InterruptedException {
    long deadline = Deadline.after(nanos);
    monitor.lockInterruptibly();
    try {
      if (monitor.awaitElement(deadline)) {
        return store.remove(end);
      }
      if (store.size() == 0) {
        monitor.checkOpen();
      }
      return null;
    } finally {
      monitor.unlock();
    }
  }

  /** For a select, which does its own waiting. */
  @Nullable E pollBy(long deadline) throws InterruptedException {
    monitor.lockInterruptibly();
    try {
      return monitor.dropOverdue(deadline) ? store.remove(QueueEnd.FIRST) : null;
    } finally {
      monitor.unlock();
    }
  }

  public int drainTo(Collection<? super E> destination, int max) {
    monitor.lock();
    try {
      monitor.dropOverdue();
      int wanted = Math.min(max, store.size()); // The destination may put elements back.
      int moved = 0;
      for (; moved < wanted && store.size() > 0 && !hasGoneStale(moved); moved++) {
        store.moveFirstTo(destination);
      }
      return moved;
    } finally {
      monitor.unlock();
    }
  }

  /** Waits for one element, then collects until a bound is reached or the lingering is over. */
  public int takeBatch(Collection<? super E> destination, int max, long maxWeight, long lingerNanos)
      throws InterruptedException {
    monitor.lockInterruptibly();
    try {
      if (!monitor.awaitElement(Deadline.NONE)) {
        monitor.checkNotFailed();
        return 0;
      }
      long deadline = lingerNanos > 0 ? Deadline.after(lingerNanos) : 0;
      int moved = 0;
      long weight = 0;
      do {
        int wanted =
            moved + Math.min(max - moved, store.size()); // The destination may put elements back.
        for (; moved < wanted && store.size() > 0; moved++) {
          weight += store.weightAt(0);
          if ((weight > maxWeight && moved > 0) || hasGoneStale(moved)) {
            return moved;
          }
          store.moveFirstTo(destination);
        }
      } while (moved < max && weight < maxWeight && lingerNanos > 0 && linger(deadline));
      return moved;
    } finally {
      monitor.unlock();
    }
  }

  /** A batch ends before an element that has become overdue since it began. */
  private boolean hasGoneStale(int moved) {
    return moved > 0 && monitor.isFirstOverdue();
  }

  /** False ends the batch. A close or an interrupt is left for the caller's next call to report. */
  private boolean linger(long deadline) {
    try {
      Checks.notInterrupted();
      return Deadline.remaining(deadline) > 0 && monitor.awaitElementWithoutDropping(deadline);
    } catch (InterruptedException interrupt) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
