package io.millrace.internal.wait;

/** Every constant that steers waiting, with its reason. None is needed for a correct answer. */
final class Timing {
  private static final long MICROSECOND = 1_000;
  private static final long MILLISECOND = 1_000_000;
  private static final long SECOND = 1_000_000_000;

  // AdaptiveSpin

  /** A little under the CPU time that parking and waking up cost the waiter. */
  static final long PARK_COST_NANOS = 4 * MICROSECOND;

  /** Long enough for a parked partner to wake up and answer. */
  static final long LONGEST_SPIN_NANOS = 50 * MICROSECOND;

  /** However good the past was, three long waits in a row end the spinning. */
  static final long MOST_CREDIT_NANOS = 3 * LONGEST_SPIN_NANOS;

  /** So that it takes two short waits in a row, not one lucky one, to start spinning again. */
  static final long LEAST_CREDIT_NANOS = -PARK_COST_NANOS;

  /** Sits out the few wake-ups that a partner needs to notice that its waits are short. */
  static final long GIFT_NANOS = 100 * MICROSECOND;

  /** Rare enough that gifts add a tenth to the cost of the parks between them, at worst. */
  static final int WAITS_BETWEEN_GIFTS = 256;

  /** The same for virtual threads, whose parks are that much cheaper. */
  static final int MOST_WAITS_BETWEEN_GIFTS = 32 * WAITS_BETWEEN_GIFTS;

  /**
   * A wait that we did not spin through counts as a saving only if it was this short. A longer one
   * may be a partner that got our CPU when we parked, and could not have run while we spun.
   */
  static final long SURE_WAIT_NANOS = PARK_COST_NANOS / 2;

  /** Each look may take a cache line from the thread that we wait for. */
  static final long NANOS_BETWEEN_LOOKS = 64;

  /** A thread that may never park offers its CPU to others after this long. */
  static final long YIELD_AFTER_NANOS = 10 * MICROSECOND;

  // WaitQueue

  /** In practice, a store that has been made is visible to every core well within this time. */
  static final long STORE_LANDING_NANOS = MICROSECOND;

  /** Longer than a scheduler tick: a shorter time-out makes the kernel reprogram its timer. */
  static final long FIRST_WATCH_NANOS = 10 * MILLISECOND;

  /** A million times what a store takes to land. The watch looks three times in it. */
  static final long WHOLE_WATCH_NANOS = SECOND;

  // Backoff

  /** Lets the winner of a race make a run of calls, and is short enough for an event loop. */
  static final long STEP_ASIDE_NANOS = 700;

  /** A few cache-line transfers in all, which is what a running thread needs to finish its step. */
  static final int STALL_SPINS = 16;

  static final long STALL_SPIN_NANOS = 128;

  /** Each nap is this much longer than the last, up to a fraction of a time slice. */
  static final long NAP_STEP_NANOS = 20 * MICROSECOND;

  static final long LONGEST_NAP_NANOS = MILLISECOND;

  /**
   * How long a timed call outstays its time-out for a slot that a stalled thread has claimed.
   * Giving up at once would report "empty" or "full" of a queue that is neither.
   */
  static final long STALL_GRACE_NANOS = SECOND;

  /** A lock is held for nanoseconds, so these pauses let its holder make a long run of calls. */
  static final int LOCK_RETRIES = 4;

  static final long LOCK_RETRY_NANOS = 2 * MICROSECOND;

  // BatchingBackoff

  /** Several cache-line transfers between distant cores. Elements are this much later for it. */
  static final long CONSUMER_PAUSE_NANOS = 4 * MICROSECOND;

  /** Longer, since it delays no element: a queue that is nearly full has plenty to go on with. */
  static final long PRODUCER_PAUSE_NANOS = 16 * MICROSECOND;

  /** About the time of one CAS, and what we assume of a side whose speed we have yet to see. */
  static final long FASTEST_NANOS_PER_ELEMENT = 8;

  /** A smaller queue fills or empties within one cache-line transfer, so a pause only idles it. */
  static final int LEAST_PACED_CAPACITY = 32;

  /** Below two million elements a second, cache-line transfers are not what limits a queue. */
  static final long STREAMING_NANOS_PER_ELEMENT = 500;

  /** A run this long has paid for its transfers already. */
  static final int LONG_RUN = 512;

  /** Rare enough to leave the 99th percentile of latency alone. */
  static final int ELEMENTS_BETWEEN_TRIAL_PAUSES = 1024;

  /** A stream survives a hiccup of this many pauses. */
  static final int PAUSES_ON_CREDIT = 3;

  // Dozer

  /** A stream that is worth dozing for brings a long run in this time. */
  static final long DOZE_NANOS = 100 * MICROSECOND;

  /** A shorter run saves too few wake-ups to be worth the delay. */
  static final int SHORTEST_DOZED_RUN = 64;

  /** Rarer than trial pauses, since a doze delays more elements. */
  static final int ELEMENTS_BETWEEN_TRIAL_DOZES = 8192;

  // Lull

  /** With fewer elements in a lull, the producer may be waiting for its readers' replies. */
  static final int LEAST_GAIN_OF_A_LULL = 8;

  /** Rare enough that lulls which do not pay leave the 99th percentile of latency alone. */
  static final int MOST_ROUNDS_BETWEEN_LULLS = 1023;

  /** Some rounds find readers awake, because they are still waiting for a core. */
  static final int ROUNDS_THAT_RECALL_A_CROWD = 16;

  /**
   * A round that took longer than this for each reader was held up, and says nothing of the next.
   */
  static final long LONGEST_UNPARK_NANOS = 10 * MICROSECOND;

  // Trickle

  /** About the time from an unpark until that thread runs. */
  static final long WAKE_UP_NANOS = 25 * MICROSECOND;

  /** A doze costs one wake-up, so with less room than this it has saved too few. */
  static final int LEAST_TRICKLE = 16;

  /** A reader that runs dry in every trial loses about a hundredth of its time to them. */
  static final int MOST_ELEMENTS_BETWEEN_TRIAL_DOZES = 8 * ELEMENTS_BETWEEN_TRIAL_DOZES;

  // CarrierShare

  /** Many times the park, so that busy threads lose little. */
  static final long NANOS_BETWEEN_CARRIER_PARKS = 4 * MILLISECOND;

  /** Any shorter, and the thread is back before its carrier has looked for another. */
  static final long CARRIER_PARK_NANOS = 50 * MICROSECOND;

  /** Reading the clock takes longer than a quick element, so runs of those double up to this. */
  static final int LONGEST_UNTIMED_RUN = 64;

  static final long QUICK_RUN_NANOS = 50 * MICROSECOND;

  private Timing() {}
}
