package io.millrace.internal.wait;

import io.millrace.internal.util.Checks;

/**
 * Computes with deadlines. A deadline is the {@link System#nanoTime} at which a timed call gives
 * up. It is fixed once, so that no step of the call can start the time-out again.
 */
public final class Deadline {
  /** The deadline of a call that has no time-out. */
  public static final long NONE = Checks.FOREVER;

  private Deadline() {}

  /** Reads the clock, unless {@code timeoutNanos} is {@link Checks#FOREVER}. */
  public static long after(long timeoutNanos) {
    if (timeoutNanos == Checks.FOREVER) {
      return NONE;
    }
    // The sum may overflow, but differences stay right.
    long deadline = System.nanoTime() + timeoutNanos;
    return deadline == NONE ? deadline + 1 : deadline;
  }

  /** Returns whether a call has overrun its deadline by so much that it must give up. */
  public static boolean isPastGrace(long deadline) {
    return remaining(deadline) < -Timing.GRACE_NANOS;
  }

  /**
   * Returns the time that is left, which is negative after the deadline, or {@link Checks#FOREVER}.
   */
  public static long remaining(long deadline) {
    return deadline == NONE ? Checks.FOREVER : deadline - System.nanoTime();
  }
}
