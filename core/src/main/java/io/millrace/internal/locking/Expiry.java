package io.millrace.internal.locking;

import io.millrace.internal.locking.store.Arrivals;
import io.millrace.internal.locking.store.Store;
import io.millrace.internal.util.Checks;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Says which elements have waited too long, and drops them. Guarded by the queue's lock. */
public final class Expiry {
  /*
   * Two limits, one test
   *
   * An element is overdue if it has waited longer than maxWait, or longer than overloadedWait in a
   * queue that has been occupied for longer than maxWait. The first implies the second, since the
   * queue has been occupied for as long as any element has waited. So the second is the whole test,
   * and with equal limits it is a fixed one. The rule is the form of CoDel (Nichols and Jacobson)
   * that Facebook described for its servers.
   *
   * Invariant: arrivals never fall from the first element to the last, because the clock is read
   * with the lock held. So the overdue elements are a prefix. Times are only ever subtracted, which
   * stays right when the clock wraps.
   *
   * A drop is an atomic step of its own, and the monitor lets go of the lock to report it. A call
   * then takes effect, as on any locking queue, in the same hold as its last look at the clock.
   */

  private final Store<?> store;
  private final Arrivals arrivals;
  private final Evictions<?> evictions;
  private final long maxWait;
  private final long overloadedWait;
  private final LongSupplier clock;

  /** The limits and the clock are in nanoseconds. */
  public <E, S extends Store<E> & Arrivals> Expiry(
      S store,
      Bounds bounds,
      long maxWait,
      long overloadedWait,
      LongSupplier clock,
      Consumer<? super E> onExpire) {
    this.store = store;
    this.arrivals = store;
    this.evictions = new Evictions<>(store, bounds, onExpire);
    this.maxWait = maxWait;
    this.overloadedWait = overloadedWait;
    this.clock = clock;
  }

  /** Returns how long the first element has waited, or 0 if there is none. */
  public long oldestWait() {
    return store.size() == 0 ? 0 : clock.getAsLong() - arrivals.arrivalAt(0);
  }

  long count() {
    return evictions.count();
  }

  /** Reads the clock for the elements that are added next, and counts the overdue ones. */
  int countOverdue() {
    long now = clock.getAsLong();
    arrivals.setNow(now);
    int overdue = 0;
    while (overdue < store.size() && timeLeft(overdue, now) < 0) {
      overdue++;
    }
    return overdue;
  }

  /**
   * For the element that has {@code index} others before it. Returns 0 if it is overdue already.
   */
  long nanosUntilOverdue(int index) {
    long left = timeLeft(index, clock.getAsLong());
    return left == Checks.FOREVER ? left : Math.max(0, left + 1);
  }

  /** Returns what to {@link #report}. On a full heap it drops only one, which takes no memory. */
  Object drop(int overdue) {
    try {
      return overdue == 1 ? evictions.dropFirst() : evictions.trimTo(store.size() - overdue);
    } catch (OutOfMemoryError beforeAnyDrop) {
      return evictions.dropFirst();
    }
  }

  /** With the lock released. */
  void report(@Nullable Object dropped) {
    evictions.report(dropped);
  }

  private long timeLeft(int index, long now) {
    return Math.max(
        overloadedWait - (now - arrivals.arrivalAt(index)),
        maxWait - (now - arrivals.occupiedSince()));
  }
}
