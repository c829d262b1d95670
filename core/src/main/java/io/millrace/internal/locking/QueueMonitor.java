package io.millrace.internal.locking;

import static java.util.Objects.requireNonNull;

import io.millrace.BoundedQueue;
import io.millrace.internal.locking.store.KeyedStore;
import io.millrace.internal.locking.store.Store;
import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.Deadline;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Guards a {@link Store}. It has the lock, lets threads wait for room or for an element, and closes
 * the queue.
 */
@SuppressWarnings("serial") // Never serialized.
public final class QueueMonitor extends SpinThenParkLock {
  /*
   * One lock, and one place that signals
   *
   * This lock guards all of a queue's state. Each operation takes effect while it holds the lock,
   * which is its linearization point and gives every happens-before edge. Progress is blocking.
   *
   * No operation decides whom to wake. Whoever releases the lock, to leave or to wait, wakes a
   * consumer if there is an element and a producer if there is room.
   *
   * Invariant: whenever the lock is free and a waiting side could proceed, one of its threads has
   * been signalled and has yet to take the lock again. That thread restores the invariant when it
   * releases the lock in turn, even if it was interrupted or a comparator threw. So no wake-up is
   * lost.
   *
   * The queue's own threads wait on conditions. A condition releases all reentrant holds, even
   * inside drainTo, and takes the lock back without allocating. Selects and futures are signalled
   * only after the lock has been released. So a thread that is about to wait, and owes them a
   * signal, first releases the lock, signals them, and looks at the queue again.
   *
   * With an Expiry, room can also appear without any call. One waiting producer, the leader, then
   * waits only until the first element is overdue. If producers wait and there is no leader, one of
   * them is woken to take over. So an expiry wakes one producer, however many wait.
   *
   * unlock() never fails for lack of memory, since its caller may hold the only reference to an
   * element.
   *
   * The monitor extends its lock, and does not hold it in a field, because the compiler must read
   * every such field again after each atomic step.
   */

  private final ConditionQueue producers = new ConditionQueue(this);
  private final ConditionQueue consumers = new ConditionQueue(this);
  private final Store<?> store;
  private final Bounds bounds;
  private final boolean storeCompares;
  private final boolean evicting;
  private final @Nullable Expiry expiry;
  private @Nullable CloseReason closeReason;
  private boolean needsLeader;

  /** Null unless the store has keys. Then producers wait here, and not on their condition. */
  private final @Nullable WaitersByKey<?> byKey;

  /** Made for the first observer of this queue. */
  private @Nullable ObservedState<?> observed;

  /** The threads that wait on any condition. */
  private int waiting;

  public QueueMonitor(Store<?> store, Bounds bounds, @Nullable Expiry expiry, boolean evicting) {
    this.evicting = evicting;
    this.store = store;
    this.bounds = bounds;
    this.expiry = expiry;
    this.needsLeader = expiry != null;
    this.storeCompares = store.compares();
    this.byKey = store instanceof KeyedStore<?> keyed ? new WaitersByKey<>(this, keyed) : null;
  }

  /** For a caller that runs none of the user's code under the lock, unless the store does. */
  public void lockBriefly() {
    lockWithoutOwner();
    if (storeCompares) {
      setOwner();
    }
  }

  public void unlock() {
    boolean signals = false;
    try {
      if (observed != null) {
        observed.update(store, closeReason);
        signals = !isReentered() && observed.owesSignal();
      }
      if (waiting > 0) {
        wakeWhoCanProceed();
      }
      if (store.isOversized() && !isReentered()) { // An outer call may have reserved room.
        store.shrink();
      }
    } finally {
      if (signals) {
        requireNonNull(observed).releaseAndSignal();
      } else {
        releaseOneHold();
      }
    }
  }

  /**
   * For the rarer operations. The others spell it out, so that they never allocate. One that
   * changes the queue must not return a number through here: boxing it could fail after the change.
   */
  public <T> T locked(Supplier<T> operation) {
    lock();
    try {
      return operation.get();
    } finally {
      unlock();
    }
  }

  public void runLocked(Runnable operation) {
    lock();
    try {
      operation.run();
    } finally {
      unlock();
    }
  }

  public void close(CloseReason how) {
    lock();
    try {
      if (closeReason == null) {
        closeReason = how;
        producers.wakeAll();
        consumers.wakeAll();
        if (byKey != null) {
          byKey.afterClose();
        }
      }

    } finally {
      unlock();
    }
  }

  // With the lock held

  /** Returns what the queue's selects and futures need, and makes it on first use. */
  @SuppressWarnings("unchecked") // A monitor belongs to one queue.
  public <E> ObservedState<E> observe(BoundedQueue<E> queue, Removals<E> removals) {
    if (observed == null) {
      observed = new ObservedState<>(queue, removals, this);
    }
    return (ObservedState<E>) observed;
  }

  /** For a queue with keys. */
  @SuppressWarnings("unchecked") // As above.
  <E> WaitersByKey<E> byKey() {
    return (WaitersByKey<E>) requireNonNull(byKey);
  }

  boolean hasKeys() {
    return byKey != null;
  }

  @Nullable CloseReason closeReason() {
    return closeReason;
  }

  boolean canExpire() {
    return expiry != null;
  }

  /**
   * Returns how long it takes, without any call, until an insert succeeds. That may be 0 or
   * FOREVER.
   */
  long nanosUntilRoom() {
    if (evicting || hasRoom()) {
      return 0;
    }
    return expiry == null ? Checks.FOREVER : nanosUntilSize(bounds.capacity() - 1);
  }

  /** The same, until at most {@code size} elements are left that are not overdue. */
  long nanosUntilSize(int size) {
    int excess = store.size() - size;
    return excess <= 0 ? 0 : expiry == null ? Checks.FOREVER : expiry.nanosUntilOverdue(excess - 1);
  }

  public boolean isOpen() {
    return closeReason == null;
  }

  public void checkOpen() {
    if (closeReason != null) {
      throw closeReason.exception();
    }
  }

  /** Throws if the queue was closed with a cause. */
  void checkNotFailed() {
    if (closeReason != null && closeReason.cause() != null) {
      throw closeReason.exception();
    }
  }

  public boolean hasRoom() {
    return bounds.hasRoom(store.size(), store.weight());
  }

  /**
   * Call it before an insert. The methods that drop elements release the lock while the listener
   * runs, so call them before any other look at the queue.
   */
  void dropOverdueAndNoteTime() {
    dropOverdueUntil(Deadline.NONE);
  }

  /** Call it before a removal, which needs no clock if the queue is empty. */
  void dropOverdue() {
    dropOverdue(Deadline.NONE);
  }

  /** Returns whether there is then an element that may be taken. */
  boolean dropOverdue(long deadline) {
    return store.size() > 0 && dropOverdueUntil(deadline) && store.size() > 0;
  }

  /** Returns how many it dropped. More may have become overdue while the listener ran. */
  public int dropOverdueOnce() {
    int overdue = expiry == null ? 0 : expiry.countOverdue();
    return expiry == null || overdue == 0 ? 0 : dropAndReport(expiry, overdue);
  }

  /** Returns false if it gave up, because elements kept expiring while the listener ran. */
  private boolean dropOverdueUntil(long deadline) {
    while (dropOverdueOnce() > 0) {
      if (Deadline.isPastGrace(deadline)) {
        return requireNonNull(expiry).countOverdue() == 0;
      }
    }
    return true;
  }

  /** The queue is not empty. */
  boolean isFirstOverdue() {
    return expiry != null && expiry.nanosUntilOverdue(0) == 0;
  }

  public long expired() {
    return expiry == null ? 0 : expiry.count();
  }

  /** Returns false if the time ran out, and throws if the queue is closed. */
  boolean awaitRoom(long deadline) throws InterruptedException {
    dropOverdueUntil(deadline);
    for (int round = 0; isOpen() && !hasRoom() && await(producers, round, deadline); round++) {
      dropOverdueUntil(deadline);
    }
    checkOpen();
    return hasRoom();
  }

  /** Returns false if the time ran out, or the queue is closed and drained. */
  boolean awaitElement(long deadline) throws InterruptedException {
    for (int round = 0; !dropOverdue(deadline); round++) {
      if (!isOpen() || !await(consumers, round, deadline)) {
        return false;
      }
    }
    return true;
  }

  /**
   * As {@link #awaitElement}, for a batch that has moved elements and so may not run the listener.
   */
  boolean awaitElementWithoutDropping(long deadline) throws InterruptedException {
    for (int round = 0;
        store.size() == 0 && isOpen() && await(consumers, round, deadline);
        round++) {}
    return store.size() > 0;
  }

  public long producerWaits() {
    return producers.waits();
  }

  public long consumerWaits() {
    return consumers.waits() + (observed == null ? 0 : observed.waits());
  }

  /** Waits once. Returns false, without waiting, if the deadline has passed. */
  boolean await(ConditionQueue condition, int round, long deadline) throws InterruptedException {
    long nanos = Deadline.remaining(deadline);
    if (nanos <= 0) {
      return false;
    }
    store.checkMayChange(); // Waiting lets other threads in.
    if (round == 0) {
      (condition == consumers ? consumers : producers).countWait();
    }
    if (signalIfOwed()) {
      return true;
    }
    Expiry timed = needsLeader && condition == producers ? expiry : null;
    needsLeader &= timed == null;
    waiting++;
    try {
      wakeWhoCanProceed();

      condition.await(nanos, timed == null ? Checks.FOREVER : timed.nanosUntilOverdue(0));
      return true;
    } finally {
      waiting--;
      needsLeader |= timed != null;
    }
  }

  /** Releases all reentrant holds, as waiting does, since the caller may be a destination. */
  private int dropAndReport(Expiry expiry, int overdue) {
    int before = store.size();
    Object dropped = expiry.drop(overdue);
    int count = before - store.size();
    int heldAgain = keepOneHold();
    try {
      unlock();
      expiry.report(dropped);
    } finally {
      restoreHolds(heldAgain);
    }
    return count;
  }

  /**
   * Returns whether it had to release the lock to signal observers. The caller must then look at
   * the queue again.
   */
  boolean signalIfOwed() {
    if (observed == null) {
      return false;
    }
    store.checkMayChange();
    observed.update(store, closeReason);
    if (!observed.owesSignal()) {
      return false;
    }
    int heldAgain = keepOneHold();
    try {
      unlock();
    } finally {
      restoreHolds(heldAgain);
    }
    return true;
  }

  private void wakeWhoCanProceed() {
    if (consumers.needsWaking() && store.size() > 0) {
      consumers.wakeOne();
    }
    if (producers.needsWaking() && (hasRoom() || needsLeader)) {
      producers.wakeOne();
    }
    if (byKey != null) {
      byKey.wakeOneThatCanProceed();
    }
  }
}
