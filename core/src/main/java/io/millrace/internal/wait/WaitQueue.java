package io.millrace.internal.wait;

import io.millrace.internal.util.Checks;
import io.millrace.internal.util.IntrusiveList;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Everything that waits on one side of a queue. There are two kinds of entry.
 *
 * <ul>
 *   <li>A blocked <b>thread</b> wants one element or one slot. One thread is woken at a time, and
 *       it wakes the next when it leaves.
 *   <li>An {@link Observer} wants to know that something has changed. All observers are signalled
 *       together, once for each request, and none uses up a thread's wake-up.
 * </ul>
 */
public class WaitQueue {
  /*
   * Waiting without lost wake-ups
   *
   * The waker is the thread on the other side of the queue, which inserts or removes an element.
   *
   *     waiter                            waker
   *     1. add itself to its list
   *     2. set its flag                   a. change the queue
   *     3. look at the queue              b. read the flags
   *     4. wait if there is nothing       c. clear a flag that is set, and wake its list
   *
   * The flag is wakeWanted for threads and signalWanted for observers. Steps 2, 3, a and b are
   * volatile accesses, so all threads agree on their order. Either 2 comes before b, and the waiter
   * is woken, or a comes before 3, and it does not wait. LockSupport remembers an unpark that
   * arrives between 3 and 4. Because step c clears the flag, a burst of inserts pays for one
   * wake-up.
   *
   * Invariant: while a thread is parked here, either wakeWanted is set, or some thread in the list
   * is about to run steps 2 and 3 again. A thread runs them before it parks, and also when it
   * leaves for any reason. If step 3 then finds the queue ready, it wakes the next. A closed queue
   * always counts as ready, so a close reaches every thread in this way too.
   *
   * A single waker
   *
   * On a ring whose other side is one thread, step a is a release store, because a fence would
   * halve that thread's speed. Step b can then overtake step a, and the two threads can miss each
   * other. So once a single waker has seen a waiter, it sets `fencing`, and puts a fence between a
   * and b until both lists are empty. Until then, the oldest thread parks with a time-out and looks
   * again, which we call a timed recheck. A miss is then a delay, and never a hang.
   *
   * Only a store that was in flight when the flag was set can be missed. So the rechecks end a
   * second later, and start again if the flag has been cleared. This relies on two things that Java
   * does not promise: that a store becomes visible within a second, and that the compiler keeps
   * steps a and b in order, as HotSpot does.
   *
   * Progress: the waker takes no lock here. Adding and removing an entry take the lock of its list.
   */

  private final IntrusiveList<Waiter> threads = new IntrusiveList<>();

  /** Made for the first observer, since most queues never have one. */
  private volatile @Nullable IntrusiveList<Observer> observers;

  private final boolean singleWaker;
  private volatile boolean wakeWanted;
  private volatile boolean signalWanted;

  /** Only a single waker writes this. */
  private volatile boolean fencing;

  /** A hint for {@link AdaptiveSpin}, to which a stale value does no harm. */
  private long lastWakeNanos;

  /**
   * {@code singleWaker} means that the other side ends its calls with a release store, not a CAS.
   */
  public WaitQueue(boolean singleWaker) {
    this.singleWaker = singleWaker;
  }

  /** Runs each step once, so that none has to be linked on a full heap. */
  static void preload() {
    WaitQueue queue = new WaitQueue(true);
    Waiter waiter = new Waiter();
    queue.add(waiter);
    waiter.beforePark();
    queue.park(waiter, 0);
    queue.threads.remove(waiter);
    queue.fenceOrStopFencing();
    LockSupport.unpark(null);
  }

  // For the waker

  /** Step b alone, for a waker that is not single. */
  public final boolean hasRequest() {
    return wakeWanted || signalWanted;
  }

  /** Steps b and c. Call it after each change that the waiters may be waiting for. */
  public final void wake() {
    wake(null, null);
  }

  /** As {@link #wake()}, but wakes a thread only if {@code worthwhile} is ready. */
  public final void wakeIf(Readiness worthwhile) {
    wake(worthwhile, null);
  }

  /** As {@link #wake()}, but leaves the unparking to {@code relay}. */
  public final void wakeBy(Relay relay) {
    wake(null, relay);
  }

  private void wake(@Nullable Readiness worthwhile, @Nullable Relay relay) {
    if (fencing) {
      fenceOrStopFencing();
    }
    if (wakeWanted || signalWanted) {
      try {
        wakeRequested(worthwhile, relay);
      } catch (VirtualMachineError outOfStackOrHeap) {
        // Our caller's element has moved, and throwing would lose it. The next call tries again.
      }
    }
  }

  /** Step c. If it throws, the flag of whoever was not woken is still set. */
  final void wakeRequested(@Nullable Readiness worthwhile, @Nullable Relay relay) {
    if (singleWaker && !fencing) {
      fencing = true;
    }
    if (wakeWanted && (worthwhile == null || worthwhile.isReady())) {
      wakeOldestThread(relay);
    }
    if (signalWanted) {
      signalWanted = false;
      try {
        signalObservers(relay);
      } catch (VirtualMachineError outOfStackOrHeap) {
        signalWanted = true;
        throw outOfStackOrHeap;
      }
    }
  }

  /**
   * Makes the waiters look again. Any thread may call it, for instance after a close. It does not
   * clear signalWanted. Observers would have to set that flag again, and a single waker can miss a
   * flag that has just been set.
   */
  public final void recheck() {
    if (wakeWanted) {
      wakeOldestThread(null);
    }
    signalObservers(null);
  }

  // For a thread

  /** Step 1. It must be followed by {@link #remove}. */
  public final void add(Waiter waiter) {
    beforeAdding();
    waiter.thread = Thread.currentThread();
    waiter.woken = true;
    threads.add(waiter, waiter);
  }

  /**
   * Step 2. The caller must then look at the queue, and call {@link #park}.
   *
   * @return how long it may park before it must look again
   */
  public final long prepareToPark(Waiter waiter) {
    waiter.beforePark();
    boolean restartRechecks = waiter.woken;
    if (restartRechecks) {
      waiter.woken = false;
    }
    requestWake();
    return mayBeMissed() ? nanosUntilRecheck(waiter, restartRechecks) : Checks.FOREVER;
  }

  /** Step 4. It may return early, and returns at once if {@code nanos} is zero or less. */
  public final void park(Waiter waiter, long nanos) {
    if (nanos == Checks.FOREVER) {
      LockSupport.park(this);
    } else {
      LockSupport.parkNanos(this, nanos);
    }
    waiter.afterPark();
  }

  /** Removes a thread, and wakes the next one if {@code condition} is ready. */
  public final void remove(Waiter waiter, Readiness condition) {
    threads.remove(waiter);
    try {
      waiter.afterPark(); // In case an error has skipped the park.
      if (!threads.isEmpty()) {
        requestWake();
        // If the waker may miss the flag, the next thread must take over the timed rechecks.
        if (mayBeMissed() || condition.isReady()) {
          wakeOldestThread(null);
        }
      }
      afterRemoving();
    } catch (VirtualMachineError outOfStackOrHeap) {
      // As in wake(), our caller may hold an element.
    }
  }

  /** Returns how long after {@code startNanos} the last wake-up was sent. */
  final long wokenAfter(long startNanos) {
    long sent = lastWakeNanos - startNanos;
    return sent >= 0 ? sent : System.nanoTime() - startNanos;
  }

  // For an observer

  /** If so, an observer must make timed rechecks of its own. */
  public final boolean hasSingleWaker() {
    return singleWaker;
  }

  /** Step 1. It must be followed by {@link #removeObserver}. */
  public final void addObserver(IntrusiveList.Node<Observer> node, Observer observer) {
    IntrusiveList<Observer> list = observers;
    if (list == null) {
      list = makeObservers();
    }
    beforeAdding();
    list.add(node, observer);
  }

  /** Step 2. The caller must then look at the queue. */
  public final void requestSignal() {
    if (!signalWanted) { // A needless write would take this cache line from the waker.
      signalWanted = true;
    }
    afterRequest();
  }

  /** Does nothing if the node is not in the list. */
  public final void removeObserver(IntrusiveList.Node<Observer> node) {
    IntrusiveList<Observer> list = observers;
    if (list != null && list.remove(node)) {
      afterRemoving();
    }
  }

  // For DerivedWaitQueue

  /** Called before a thread or an observer is added. */
  void beforeAdding() {}

  /** Called after either flag has been set. */
  void afterRequest() {}

  /** Called after a thread or an observer has been removed. */
  void afterRemoving() {}

  /** Returns whether the waker could fail to see a flag that has just been set. */
  boolean mayBeMissed() {
    return singleWaker && !fencing;
  }

  private void requestWake() {
    wakeWanted = true;
    afterRequest();
  }

  @SuppressWarnings("ReferenceEquality") // Waiters are known by identity.
  private long nanosUntilRecheck(Waiter waiter, boolean restart) {
    if (restart) {
      waiter.recheckStartNanos = System.nanoTime();
    }
    if (threads.oldestMember() != waiter) {
      return Checks.FOREVER;
    }
    Spin.pause(Timing.STORE_VISIBLE_NANOS); // This makes a miss very unlikely in the first place.
    return Timing.nanosUntilRecheck(System.nanoTime() - waiter.recheckStartNanos);
  }

  private void wakeOldestThread(@Nullable Relay relay) {
    wakeWanted = false;
    try {
      lastWakeNanos = System.nanoTime();
      Waiter oldest = threads.oldestMember();
      if (oldest != null) {
        oldest.woken = true;
        if (relay == null) {
          oldest.unpark();
        } else {
          relay.wake(oldest);
        }
      }
    } catch (VirtualMachineError outOfStackOrHeap) {
      wakeWanted = true;
      throw outOfStackOrHeap;
    }
  }

  private void signalObservers(@Nullable Relay relay) {
    IntrusiveList<Observer> list = observers;
    for (var node = list == null ? null : list.newest(); node != null; node = node.older()) {
      Observer observer = node.member();
      if (observer != null) {
        observer.signal(relay);
      }
    }
  }

  private synchronized IntrusiveList<Observer> makeObservers() {
    IntrusiveList<Observer> list = observers;
    if (list == null) {
      list = new IntrusiveList<>();
      observers = list;
    }
    return list;
  }

  private void fenceOrStopFencing() {
    if (isEmpty()) {
      fencing = false;
      fencing = !isEmpty(); // A waiter that has just arrived may have read true, and relies on it.
    }
    VarHandle.fullFence(); // Pairs with the volatile write in step 2.
  }

  private boolean isEmpty() {
    IntrusiveList<Observer> list = observers;
    return threads.isEmpty() && (list == null || list.isEmpty());
  }
}
