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
   * chain. One thread of a chain is being woken at a time, and the first thing that it does is to
   * wake the next. The producer goes on inserting meanwhile, so each thread finds a batch of
   * elements.
   *
   * Invariant: `pending` counts the threads in the chain, and the one that is being woken. While it
   * is above zero, exactly one thread has the duty to wake the next. The thread that raises it from
   * zero takes that duty, and hands it over with a CAS that succeeds only while the receiver is
   * around its park. The receiver passes it on when the park ends, for whatever reason, and before
   * it runs any of the user's code.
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
    private final AtomicInteger pending = new AtomicInteger();

    private void add(Waiter waiter) {
      try {
        waiters.add(waiter);
      } catch (OutOfMemoryError full) {
        waiter.unpark();
        return;
      }
      if (pending.getAndIncrement() == 0 && !wakeNext()) {
        passOn();
      }
    }

    void passOn() {
      while (pending.decrementAndGet() > 0 && !wakeNext()) {}
    }

    private boolean wakeNext() {
      return waiters.remove().unparkFor(this);
    }
  }
}
