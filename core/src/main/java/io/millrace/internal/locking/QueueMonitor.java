package io.millrace.internal.locking;

import io.millrace.BoundedQueue;
import io.millrace.internal.locking.store.Store;
import io.millrace.internal.routing.select.Selectable;
import io.millrace.internal.wait.CloseReason;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The way to a {@link Store}: its lock, the waiting for room or for an element, and closing. */
@SuppressWarnings("serial") // Never serialized.
public final class QueueMonitor extends SpinThenParkLock {
  /*
   * One lock, and one place that signals
   *
   * All of a queue's state is guarded by this lock. Each operation takes effect while it holds
   * it, which is its linearization point and gives every happens-before edge. Progress is
   * blocking.
   *
   * No operation decides whom to wake. Whoever lets go of the lock, to leave or to wait, wakes a
   * consumer if there is an element and a producer if there is room.
   *
   * Invariant: whenever the lock is free and a waiting side could proceed, one of its threads has
   * been signalled and has yet to retake the lock. That thread restores the invariant when it lets
   * go in turn, even if it was interrupted or a comparator threw. So no wake-up is lost.
   *
   * unlock() never fails for want of memory, as its caller may hold the only reference to an
   * element.
   *
   * Threads wait on conditions, and not among a ring's WaitQueue. A condition lets go of every hold
   * of a destination that waits, takes the lock back without allocating, and needs no copy of the
   * queue's state outside the lock. But a thread can wait on only one condition, so a select waits
   * on a Beacon, which whoever lets go of the lock brings up to date.
   *
   * With an Expiry, room can also come by itself. One waiting producer, the timekeeper, then wakes
   * when the first element is due. If producers wait and none keeps time, one is woken to take
   * over. So an expiry wakes one of them, however many wait.
   *
   * A monitor is its lock, and does not hold one, because every reference on the way is read again
   * after each atomic step.
   */

  private final ConditionQueue producers = new ConditionQueue(this);
  private final ConditionQueue consumers = new ConditionQueue(this);
  private final Store<?> store;
  private final Bounds bounds;
  private final boolean storeCompares;
  private final @Nullable Expiry expiry;
  private @Nullable CloseReason closeReason;
  private boolean needsTimekeeper;

  /** Made for the first select over this queue. */
  private @Nullable Beacon beacon;

  /** The threads in either room. */
  private int waiting;

  public QueueMonitor(Store<?> store, Bounds bounds, @Nullable Expiry expiry) {
    this.store = store;
    this.bounds = bounds;
    this.expiry = expiry;
    this.needsTimekeeper = expiry != null;
    this.storeCompares = store.compares();
  }

  /** For a caller that runs none of the user's code under the lock, unless the store does. */
  public void lockBriefly() {
    lockWithoutOwner();
    if (storeCompares) {
      setOwner();
    }
  }

  public void unlock() {
    Beacon lit = null;
    try {
      lit = updateBeacon();
      if (waiting > 0) {
        wakeWhoCanProceed();
      }
      if (store.isOversized() && !isReentered()) { // An outer call may have reserved room.
        store.shrink();
      }
    } finally {
      releaseOneHold();
      if (lit != null) {
        lit.wakeSelect(); // Only now, or it would wake to find the lock held.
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
      }
      if (beacon != null) {
        updateBeacon();
        beacon.close(closeReason);
      }
    } finally {
      unlock();
    }
  }

  /** Returns this queue as a select sees it. */
  public <E> Selectable<E> sourceFor(BoundedQueue<E> queue) {
    lock();
    try {
      if (beacon == null) {
        beacon = new Beacon(store.size() > 0, closeReason);
      }
      return beacon.sourceFor(queue, this);
    } finally {
      unlock();
    }
  }

  // With the lock held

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
   * Call before an insert. This and the two below let go of the lock for a while if they drop
   * anything, so call them before any other look at the queue.
   */
  void dropOverdueAndNoteTime() {
    while (dropOverdueOnce() > 0) {}
  }

  /** Call before a removal, which needs no clock if the queue is empty. */
  void dropOverdue() {
    while (expiry != null && store.size() > 0 && dropOverdueOnce() > 0) {}
  }

  /** Returns how many it dropped. More may have become overdue while the listener ran. */
  public int dropOverdueOnce() {
    int overdue = expiry == null ? 0 : expiry.countOverdue();
    return expiry == null || overdue == 0 ? 0 : dropAndReport(expiry, overdue);
  }

  /** The queue is not empty. */
  boolean isFirstOverdue() {
    return expiry != null && expiry.nanosUntilFirstIsOverdue() == 0;
  }

  public long expired() {
    return expiry == null ? 0 : expiry.count();
  }

  /** Returns false if the time ran out, and throws if the queue is closed. */
  boolean awaitRoom(long nanos) throws InterruptedException {
    long remaining = nanos;
    dropOverdueAndNoteTime();
    for (int round = 0; isOpen() && !hasRoom() && remaining > 0; round++) {
      remaining = await(producers, round, remaining);
      dropOverdueAndNoteTime();
    }
    checkOpen();
    return hasRoom();
  }

  /** Returns false if the time ran out, or the queue is closed and drained. */
  boolean awaitElement(long nanos) throws InterruptedException {
    dropOverdue();
    return awaitElement(nanos, /* mayDrop= */ true);
  }

  /** A call that has moved elements may not drop any, since the listener must hear first. */
  boolean awaitElement(long nanos, boolean mayDrop) throws InterruptedException {
    long remaining = nanos;
    for (int round = 0; store.size() == 0 && isOpen() && remaining > 0; round++) {
      remaining = await(consumers, round, remaining);
      if (mayDrop) {
        dropOverdue();
      }
    }
    return store.size() > 0;
  }

  public long producerWaits() {
    return producers.waits();
  }

  public long consumerWaits() {
    return consumers.waits() + (beacon == null ? 0 : beacon.waits());
  }

  private long await(ConditionQueue room, int round, long nanos) throws InterruptedException {
    store.checkMayChange(); // Waiting lets other threads in.
    if (round == 0) {
      room.countWait();
    }
    Expiry timed = needsTimekeeper && room == producers ? expiry : null;
    needsTimekeeper &= timed == null;
    waiting++;
    try {
      wakeWhoCanProceed();
      Beacon lit = updateBeacon();
      if (lit != null) {
        lit.wakeSelect();
      }
      return timed == null
          ? room.await(nanos)
          : room.awaitWithAlarm(nanos, timed.nanosUntilFirstIsOverdue());
    } finally {
      waiting--;
      needsTimekeeper |= timed != null;
    }
  }

  /** Lets go of every hold, as waiting does, since the caller may be a destination. */
  private int dropAndReport(Expiry expiry, int overdue) {
    int before = store.size();
    Object dropped = expiry.drop(overdue);
    int count = before - store.size();
    int heldAgain = forgetReentries();
    try {
      unlock();
      expiry.report(dropped);
    } finally {
      comeBack(heldAgain);
    }
    return count;
  }

  /** Returns the beacon if there is one, and it shows an element. */
  private @Nullable Beacon updateBeacon() {
    return beacon != null && beacon.show(store.size() > 0) ? beacon : null;
  }

  private void wakeWhoCanProceed() {
    if (consumers.needsWaking() && store.size() > 0) {
      consumers.wakeOne();
    }
    if (producers.needsWaking() && (hasRoom() || needsTimekeeper)) {
      producers.wakeOne();
    }
  }
}
