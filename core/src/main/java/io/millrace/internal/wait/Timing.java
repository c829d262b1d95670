package io.millrace.internal.wait;

import io.millrace.internal.util.Checks;

/**
 * The constants that control waiting, each with its reason. A few classes use multiples of them.
 * They affect speed, and not results.
 */
final class Timing {
  private static final long MICROSECOND = 1_000;
  private static final long MILLISECOND = 1_000_000;
  private static final long SECOND = 1_000_000_000;

  // What parking costs. Several classes derive their times from these two.

  /** A little less than the CPU time that a thread spends on parking and waking up. */
  static final long PARK_COST_NANOS = 4 * MICROSECOND;

  /** Long enough for a parked thread to wake up and answer. */
  static final long WAKE_UP_NANOS = 50 * MICROSECOND;

  // Spinning

  /** The pause between two looks at a queue. Each look takes a cache line from another thread. */
  static final long SPIN_STEP_NANOS = 64;

  /** With this many, probes add at most a tenth to the cost of the parks between them. */
  static final int WAITS_BETWEEN_PROBES = 256;

  /** The same for virtual threads, whose parks are much cheaper. */
  static final int MOST_WAITS_BETWEEN_PROBES = 32 * WAITS_BETWEEN_PROBES;

  // Relay

  /**
   * The most threads that are waking up at a time. With only one, the cores would idle meanwhile.
   */
  static final int RELAY_WIDTH = 3;

  // Timed rechecks

  /** In practice, every core can see a store well within this time. */
  static final long STORE_VISIBLE_NANOS = MICROSECOND;

  /**
   * Longer than a scheduler tick, since a shorter time-out makes the kernel reprogram its timer.
   */
  private static final long FIRST_RECHECK_NANOS = 10 * MILLISECOND;

  /** A million times what a store takes to become visible. */
  private static final long LAST_RECHECK_NANOS = SECOND;

  // Backoff

  /** Lets the winner of a race make several calls, and is short enough for an event loop. */
  static final long LOST_RACE_NANOS = 700;

  /** This many spin steps give a running thread the time to finish its operation. */
  static final int STALL_SPINS = 32;

  /** A fraction of a time slice. */
  static final long LONGEST_STALL_PARK_NANOS = MILLISECOND;

  /**
   * How long a timed call may overrun its time-out to avoid a wrong answer. A queue in which a
   * stalled thread has claimed a slot is neither empty nor full.
   */
  static final long GRACE_NANOS = SECOND;

  /** How often a thread tries a held lock again before it parks. */
  static final int LOCK_RETRIES = 4;

  // BatchingBackoff

  /** The time of several cache-line transfers between distant cores. It delays elements. */
  static final long CONSUMER_PAUSE_NANOS = 4 * MICROSECOND;

  /** This one can be longer, because the consumers of a nearly full queue have plenty to do. */
  static final long PRODUCER_PAUSE_NANOS = 16 * MICROSECOND;

  /** About the time of one CAS. We assume this speed until we have measured the other side's. */
  static final long FASTEST_NANOS_PER_ELEMENT = 8;

  /** A smaller queue fills or empties within one cache-line transfer, so batches gain nothing. */
  static final int LEAST_BATCHED_CAPACITY = 32;

  /** Below two million elements a second, cache-line transfers do not limit a queue. */
  static final long STREAMING_NANOS_PER_ELEMENT = 500;

  /** A longer batch would save little more. */
  static final int LONG_BATCH = 512;

  /** With this many, trial pauses that gain nothing cost about a nanosecond an element. */
  static final int ELEMENTS_BETWEEN_TRIAL_PAUSES = 4096;

  /** Pausing stops after this many pauses in a row have gained nothing. */
  static final int MOST_USELESS_PAUSES = 3;

  // CarrierShare

  /** How long busy virtual threads keep their carriers, where a short park is cheap. */
  static final long SHORTEST_TIME_SLICE_NANOS = 4 * MILLISECOND;

  /** The same, however long a park takes. */
  static final long LONGEST_TIME_SLICE_NANOS = 250 * MILLISECOND;

  /** Reading the clock takes longer than a quick element, so up to this many share one reading. */
  static final int MOST_ELEMENTS_PER_CLOCK_READ = 64;

  private Timing() {}

  /**
   * Returns the time until the next timed recheck, or FOREVER after the last. They come after 10
   * ms, 0.1 s and 1 s.
   */
  static long nanosUntilRecheck(long elapsedNanos) {
    return elapsedNanos >= LAST_RECHECK_NANOS
        ? Checks.FOREVER
        : Math.min(FIRST_RECHECK_NANOS + 9 * elapsedNanos, LAST_RECHECK_NANOS);
  }
}
