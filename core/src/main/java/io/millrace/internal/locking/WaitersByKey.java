package io.millrace.internal.locking;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.locking.store.HashedKey;
import io.millrace.internal.locking.store.KeyBucket;
import io.millrace.internal.locking.store.KeyedStore;
import io.millrace.internal.locking.store.KeyedStore.Admission;
import io.millrace.internal.util.IntrusiveList;
import io.millrace.internal.wait.Alarm;
import io.millrace.internal.wait.Deadline;
import io.millrace.internal.wait.FutureResult;
import io.millrace.internal.wait.PendingFutures;
import io.millrace.internal.wait.ReadinessFuture;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The threads and futures that wait to insert into a queue with keys. Guarded by the queue's lock.
 */
final class WaitersByKey<E> {
  /*
   * Whether an insert can succeed depends on its key, so waking just any producer would not do. The
   * waiters of each key form a group, which the store tells of every change to that key. The group
   * then goes into one of two lists of candidates, or neither. ALWAYS is for a key that would be
   * merged, and for every key once the queue is closed. IF_ROOM is for a key that needs only room
   * in the queue. A key that is full is in neither.
   *
   * Whoever releases the lock wakes one thread of the first candidate that can proceed, and moves
   * that group to the back. The woken thread does the same when it releases the lock in turn. So
   * QueueMonitor's invariant holds, waiting keys take turns, and a producer whose key is full is
   * never woken. Futures have lists of their own, from which every group that can proceed is
   * completed.
   */

  private final QueueMonitor monitor;
  private final KeyedStore<E> store;
  private final IntrusiveList<KeyGroup> groups = new IntrusiveList<>();
  private final Candidates withThreads = new Candidates();
  private final Candidates withFutures = new Candidates();
  private final Function<KeyBucket<E>, Runnable> newGroup = KeyGroup::new;
  private boolean wakeUnderWay;

  /** Groups whose last future was given up, which happens without the queue's lock. */
  private final Queue<KeyGroup> abandoned = new ConcurrentLinkedQueue<>();

  private final Alarm cleanUp;

  WaitersByKey(QueueMonitor monitor, KeyedStore<E> store) {
    this.monitor = monitor;
    this.store = store;
    this.cleanUp = new RelockAlarm(monitor);
  }

  /** As {@link QueueMonitor#awaitRoom}. If it returns true, the key is admitted. */
  boolean awaitRoom(HashedKey key, long deadline) throws InterruptedException {
    for (int round = 0; ; ) {
      monitor.checkOpen();
      if (store.admits(key, monitor.hasRoom())) {
        return true;
      }
      if (Deadline.remaining(deadline) <= 0) {
        return false;
      }
      // A thread that is running callbacks must not count as waiting, or it would use up a wake-up.
      if (monitor.signalIfOwed()) {
        continue;
      }
      KeyGroup group = groupOf(key);
      group.threadCount++;
      try {
        group.refile();
        monitor.await(group.threads, round++, deadline);
      } finally {
        wakeUnderWay = false;
        group.threadCount--;
        group.refile();
      }
    }
  }

  void addFuture(HashedKey key, ReadinessFuture<Void> future) {
    KeyGroup group = groupOf(key);
    try {
      group.add(future);
    } finally {
      group.refile();
    }
  }

  void wakeOneThatCanProceed() {
    KeyGroup group = wakeUnderWay || groups.isEmpty() ? null : withThreads.first();
    if (group != null) {
      wakeUnderWay = true;
      withThreads.file(group.amongThreads, group, Admission.NEVER);
      group.refile();
      group.threads.wakeOne();
    }
  }

  /** Removes the futures that are due, and returns them in front of {@code chain}. */
  @Nullable ReadinessFuture<?> takeDue(@Nullable ReadinessFuture<?> chain) {
    for (KeyGroup group = abandoned.poll(); group != null; group = abandoned.poll()) {
      group.refile();
    }
    ReadinessFuture<?> due = chain;
    for (KeyGroup group = withFutures.first(); group != null; group = withFutures.first()) {
      due = group.takeDue(group, due);
      group.refile();
    }
    return due;
  }

  /** Every waiter can proceed once the queue is closed, if only to fail. */
  void afterClose() {
    for (var node = groups.newest(); node != null; node = node.older()) {
      requireNonNull(node.member()).refile();
    }
  }

  @SuppressWarnings("unchecked") // This class sets every watcher.
  private KeyGroup groupOf(HashedKey key) {
    return (KeyGroup) store.watch(key, newGroup);
  }

  /** The waiters of one key. It is the set of their futures too. */
  private final class KeyGroup extends PendingFutures
      implements Runnable, PendingFutures.Conditions {
    final ConditionQueue threads = new ConditionQueue(monitor);
    final Candidacy amongThreads = new Candidacy();
    private final Candidacy amongFutures = new Candidacy();
    private final IntrusiveList.Node<KeyGroup> amongAll = new IntrusiveList.Node<>();
    private final KeyBucket<E> bucket;
    int threadCount;

    KeyGroup(KeyBucket<E> bucket) {
      this.bucket = bucket;
      groups.add(amongAll, this);
    }

    /** The store calls this when the key's size has changed. */
    @Override
    public void run() {
      Admission admission = monitor.isOpen() ? store.admission(bucket) : Admission.ALWAYS;
      withThreads.file(amongThreads, this, threadCount > 0 ? admission : Admission.NEVER);
      withFutures.file(amongFutures, this, isEmpty() ? Admission.NEVER : admission);
    }

    /** Call it when the waiters have changed. A group that has none is forgotten. */
    void refile() {
      // Read this first, because a future can be given up at any time.
      boolean unused = threadCount == 0 && isEmpty();
      run();
      if (unused && groups.remove(amongAll)) {
        store.unwatch(bucket);
      }
    }

    /** Only a group that can proceed is asked. */
    @Override
    public @Nullable FutureResult toProceed() {
      return FutureResult.ofRoom(true, monitor.closeReason());
    }

    @Override
    protected void afterLast(boolean givenUp) {
      if (givenUp) {
        abandoned.add(this);
        cleanUp.setWithin(0);
      }
    }
  }

  /** A group's place among some {@link Candidates}. */
  private final class Candidacy extends IntrusiveList.Node<KeyGroup> {
    Admission filedAs = Admission.NEVER;
  }

  /** The groups whose key does not stand in their way, oldest first. */
  private final class Candidates {
    private final IntrusiveList<KeyGroup> always = new IntrusiveList<>();
    private final IntrusiveList<KeyGroup> ifRoom = new IntrusiveList<>();

    /** Returns the first group that can proceed now, if any. */
    @Nullable KeyGroup first() {
      KeyGroup group = always.oldestMember();
      return group == null && monitor.hasRoom() ? ifRoom.oldestMember() : group;
    }

    void file(Candidacy place, KeyGroup group, Admission admission) {
      if (place.filedAs == admission) {
        return;
      }
      if (place.filedAs != Admission.NEVER) {
        listFor(place.filedAs).remove(place);
      }
      if (admission != Admission.NEVER) {
        listFor(admission).add(place, group);
      }
      place.filedAs = admission;
    }

    private IntrusiveList<KeyGroup> listFor(Admission admission) {
      return admission == Admission.ALWAYS ? always : ifRoom;
    }
  }
}
