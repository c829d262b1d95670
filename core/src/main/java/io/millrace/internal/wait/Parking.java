package io.millrace.internal.wait;

import io.millrace.internal.util.Checks;
import java.util.concurrent.locks.LockSupport;

/**
 * Where a waiting thread parks: among one queue's {@link WaitQueue}, or in {@link SeveralLines}.
 *
 * @param <P> what a thread holds from when it joins until it leaves
 */
public abstract class Parking<P> {
  Parking() {}

  abstract P join();

  /** Asks to be woken, looks at {@code side} once more, and parks. It may return early. */
  abstract void park(Readiness side, P place, long nanos);

  /** Passes on any wake-up that another thread needs. It allocates nothing. */
  abstract void leave(Readiness side, P place);

  /**
   * Returns how long after {@code startNanos} the wake-up was sent, without its time in transit.
   */
  abstract long wokenAfter(long startNanos);

  final void parkFor(long nanos) {
    if (nanos == Checks.FOREVER) {
      LockSupport.park(this);
    } else {
      LockSupport.parkNanos(this, nanos);
    }
  }
}
