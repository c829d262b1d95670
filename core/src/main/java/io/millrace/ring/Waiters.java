package io.millrace.ring;

import io.millrace.internal.Checks;
import io.millrace.internal.Spin;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The threads that wait on one side of a ring, and the way they are woken. */
final class Waiters<E> {
  /*
   * Parking without lost wake-ups
   *
   *     waiter                            the other side
   *     1. join `sleepers`
   *     2. write wakeWanted = true        a. move its cursor
   *     3. read the cursors               b. read wakeWanted
   *     4. park if there is nothing       c. if set: clear it, unpark the first sleeper
   *
   * Steps 2, 3, a and b are volatile accesses, so all threads agree on one order of them. Either
   * 2 comes before b, and the waiter is woken, or a comes before 3, and it does not park. An unpark
   * that arrives between 3 and 4 is remembered by LockSupport.
   *
   * Clearing the flag means one wake-up is under way at a time: a burst of offers pays for a
   * single unpark, not for one each. The woken thread takes over the duty to wake the next.
   *
   * Invariant: while a thread is parked here, either wakeWanted is set, or some thread in
   * `sleepers` is about to run steps 2 and 3 again. It does so before it parks, and also when it
   * leaves, whether by success, time-out, interrupt or close. So no wake-up leaves with it.
   *
   * A single side moves its cursor with a release store, because a fence there halves its speed.
   * Step b can then overtake step a, and both threads miss each other. So a waiter who faces a
   * single side lets a microsecond pass before step 3, by when such a store has in practice landed,
   * and for a guarantee parks with a doubling time-out: a miss is a delay, never a hang.
   *
   * Progress: the waking side takes no lock of ours and allocates nothing.
   */

  /**
   * How long a timed call outstays its time-out for a slot that a stalled thread has claimed.
   * Giving up at once would report "empty" or "full" of a ring that is neither.
   */
  private static final long STALL_GRACE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final long STORE_LANDING_NANOS = 1_000;

  /** Longer than a scheduler tick: a shorter time-out makes the kernel reprogram its timer. */
  private static final long FIRST_RECHECK_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  private static final long LONGEST_RECHECK_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Queue<Thread> sleepers = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean wakeWanted = new AtomicBoolean();
  private final Tally waits = new Tally();
  private final Side<E> side;
  private final Cursor cursor;
  private final WaitStrategy strategy;
  private final Spinner spinner;
  private final boolean wakerFences;

  /** {@code wakerFences}: the other side moves its cursor by CAS, not by a release store. */
  Waiters(Side<E> side, Cursor cursor, WaitStrategy strategy, boolean wakerFences) {
    this.side = side;
    this.cursor = cursor;
    this.strategy = strategy;
    this.spinner = new Spinner(cursor, strategy);
    this.wakerFences = wakerFences;
  }

  /** Repeats {@link Side#attempt} until it succeeds. Returns what moved, or null on time-out. */
  @Nullable E await(@Nullable E element, long timeoutNanos) throws InterruptedException {
    boolean timed = timeoutNanos != Checks.FOREVER;
    long start = timed ? System.nanoTime() : 0;
    boolean counted = false;
    boolean joined = false;
    int stalls = 0;
    long recheckNanos = FIRST_RECHECK_NANOS;
    try {
      while (true) {
        Checks.notInterrupted();
        side.checkNotEnded();
        long remaining = timed ? timeoutNanos - (System.nanoTime() - start) : Checks.FOREVER;
        if (cursor.available() > 0) {
          E moved = side.attempt(element);
          if (moved != null || remaining < -STALL_GRACE_NANOS) {
            return moved;
          }
          Backoff.duringStall(stalls++, strategy);
          continue;
        }
        if (remaining <= 0) {
          return null;
        }
        stalls = 0;
        if (!counted) {
          counted = true;
          waits.increment();
        }
        if (!spinner.spin(remaining)) {
          joined = joined || sleepers.add(Thread.currentThread());
          park(wakerFences ? remaining : Math.min(remaining, recheckNanos));
          recheckNanos = Math.min(2 * recheckNanos, LONGEST_RECHECK_NANOS);
        }
      }
    } finally {
      if (joined) {
        leave();
      }
    }
  }

  /** Call after moving the cursor that these threads wait on. One load when nobody is parked. */
  void wake() {
    if (wakeWanted.get()) {
      wakeFirst();
    }
  }

  /** Call after closing the ring. */
  void wakeAll() {
    sleepers.forEach(LockSupport::unpark);
  }

  long waits() {
    return waits.get();
  }

  private void wakeFirst() {
    if (wakeWanted.getAndSet(false)) {
      LockSupport.unpark(sleepers.peek());
    }
  }

  private void park(long nanos) {
    if (askForWakeAndLook()) {
      return;
    }
    side.checkNotEnded(); // A close that missed us in `sleepers` is visible by now.
    if (nanos == Checks.FOREVER) {
      LockSupport.park(this);
    } else {
      LockSupport.parkNanos(this, nanos);
    }
  }

  private void leave() {
    sleepers.remove(Thread.currentThread());
    if (!sleepers.isEmpty() && askForWakeAndLook()) {
      wakeFirst();
    }
  }

  /** Steps 2 and 3. Returns whether there is something to do after all. */
  private boolean askForWakeAndLook() {
    wakeWanted.set(true);
    if (!wakerFences) {
      Spin.pause(STORE_LANDING_NANOS);
    }
    return cursor.available() > 0;
  }
}
