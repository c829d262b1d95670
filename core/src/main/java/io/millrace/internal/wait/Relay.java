package io.millrace.internal.wait;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Wakes many threads one after another, so that the thread that needs them awake pays for one
 * unpark.
 */
public final class Relay {
  /*
   * Each woken thread wakes the next
   *
   * An insert into a broadcast must wake every parked subscriber. If the producer unparked fifty
   * threads itself, the first would have read the element and parked again before it reached the
   * last, and every element would cost fifty unparks. So the producer only adds the threads to a
   * chain. It unparks the first, and a thread that wakes up unparks the next before it does
   * anything else. The producer goes on inserting meanwhile, so each thread finds a batch of
   * elements. A wake-up takes longer than reading a batch, so woken threads add further wake-ups
   * until a few are under way at once.
   *
   * Invariant: `waking` counts the threads that have the duty to wake the next, and it is above
   * zero whenever the chain has a thread in it and no call here is under way. Whoever raises it
   * takes that duty. It hands the duty over with a CAS that succeeds only while the receiver is
   * around its park, or gives it up if the chain is empty. The receiver passes it on when the park
   * ends, for whatever reason, and before it runs any of the user's code.
   *
   * A thread that adds to the chain and then looks at `waking` races with one that lowers `waking`
   * and then looks at the chain. All four accesses are volatile, so one of them sees the other.
   *
   * Progress: adding is lock-free. The threads in a chain depend on the scheduler to run the ones
   * before them. Virtual threads can be kept from running for long, so they have a chain of their
   * own.
   */

  private final Chain platformThreads = new Chain();
  private final Chain virtualThreads = new Chain();

  /** Runs each step once, so that none has to be linked on a full heap. */
  public static void preload() {
    Waiter nobody = new Waiter();
    nobody.beforePark();
    new Relay().wake(nobody);
    nobody.afterPark();
  }

  void wake(Waiter waiter) {

    (waiter.virtual ? virtualThreads : platformThreads).add(waiter);
  }

  static final class Chain {
    private final Queue<Waiter> waiters = new ConcurrentLinkedQueue<>();
    private final AtomicInteger waking = new AtomicInteger();

    /**
     * Set if an error has struck a thread that had the duty. Each thread is then unparked directly.
     */
    private volatile boolean broken;

    private void add(Waiter waiter) {
      try {
        waiters.add(waiter);
      } catch (OutOfMemoryError full) {
        waiter.unpark();
        return;
      }
      if (broken) {
        for (Waiter next = waiters.poll(); next != null; next = waiters.poll()) {
          next.unpark();
        }
        return;
      }
      try {
        if (waking.compareAndSet(0, 1)) {
          wakeNext();
        }
      } catch (VirtualMachineError outOfStackOrHeap) {
        broken = true;
        throw outOfStackOrHeap;
      }
    }

    void passOn() {
      try {
        int now = waking.get();
        boolean widened = now < Timing.RELAY_WIDTH && waking.compareAndSet(now, now + 1);
        wakeNext();
        if (widened) {
          wakeNext();
        }
      } catch (VirtualMachineError outOfStackOrHeap) {
        broken = true;
        throw outOfStackOrHeap;
      }
    }

    private void wakeNext() {
      do {
        for (Waiter next = waiters.poll(); next != null; next = waiters.poll()) {
          if (next.unparkFor(this)) {
            return;
          }
        }
        waking.decrementAndGet();
      } while (!waiters.isEmpty() && waking.compareAndSet(0, 1));
    }
  }
}
