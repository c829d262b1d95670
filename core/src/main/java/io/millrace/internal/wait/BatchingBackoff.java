package io.millrace.internal.wait;

import io.millrace.ring.WaitStrategy;

/**
 * Makes one side of a busy queue pause briefly, so that elements cross between cores in batches.
 */
public final class BatchingBackoff {
  /*
   * A consumer that takes each element as soon as it arrives takes cache lines from the producer
   * every time, and both threads run at the speed of that transfer. If the consumer spins for a few
   * microseconds first, each transfer carries a batch of elements. The same holds for a producer on
   * a full queue.
   *
   * A pause adds latency, and gains nothing unless the other side is fast. So pausing goes on only
   * while the other side moves at least two million elements a second during the pauses. Otherwise
   * there is one trial pause in several thousand elements. Each pause also measures the other
   * side's speed, so that the next one lasts no longer than a long batch takes to build up.
   *
   * Threads share the fields without synchronization, because they affect only timing.
   */

  private final Side<?> side;
  private final boolean enabled;
  private final int longBatch;
  private final long longestPauseNanos;
  private int pausesLeft;
  private long movedAtLastPause;
  private long nanosPerElement = Timing.FASTEST_NANOS_PER_ELEMENT;

  public BatchingBackoff(Side<?> side, int capacity, WaitStrategy strategy, boolean producing) {
    this.side = side;
    this.enabled = Spin.isAllowedBy(strategy) && capacity >= Timing.LEAST_BATCHED_CAPACITY;
    this.longBatch = Math.min(capacity / 2, Timing.LONG_BATCH);
    this.longestPauseNanos = producing ? Timing.PRODUCER_PAUSE_NANOS : Timing.CONSUMER_PAUSE_NANOS;
  }

  /** Call when the side has used up the elements, or the room, that it knew of. */
  public void pauseIfItPays() {
    long moved = side.moved();
    boolean mayPause =
        pausesLeft > 0 || moved - movedAtLastPause >= Timing.ELEMENTS_BETWEEN_TRIAL_PAUSES;
    if (!enabled || !mayPause) {
      return;
    }
    long batch = Math.max(0, side.available());
    if (batch < longBatch - longBatch / 4) { // A shorter pause would not pay for the look after it.
      long nanos = Math.min((longBatch - batch) * nanosPerElement, longestPauseNanos);
      Spin.pause(nanos);
      learn(nanos, side.available() - batch);
      movedAtLastPause = moved;
    }
  }

  private void learn(long nanos, long gained) {
    if (gained >= Math.max(2, nanos / Timing.STREAMING_NANOS_PER_ELEMENT)) {
      pausesLeft = Timing.MOST_USELESS_PAUSES;
      nanosPerElement = Math.max(Timing.FASTEST_NANOS_PER_ELEMENT, nanos / gained);
    } else {
      pausesLeft = Math.max(0, pausesLeft - 1);
      nanosPerElement = Timing.FASTEST_NANOS_PER_ELEMENT;
    }
  }
}
