package io.millrace.internal.wait;

import io.millrace.ring.WaitStrategy;

/** Keeps one side of a busy queue some way behind the other. For calls that may block. */
public final class BatchingBackoff {
  /*
   * Fall behind to go faster
   *
   * A consumer that takes each element as soon as it lands pulls cache lines away from the producer
   * every time, and both run at the speed of that transfer. If it holds back for a few
   * microseconds, each transfer serves a long run of elements. The same goes for a producer behind
   * a full queue.
   *
   * Holding back costs latency and gains nothing unless the other side is streaming. So a pause
   * must earn the next: only one in which the other side moved at two million elements a second
   * or more renews the credit. Without credit, we try one pause in a thousand elements at most.
   * Each pause also measures the other side's speed, so that the next lasts no longer than a long
   * run takes to build up.
   *
   * Threads share the fields without synchronization. They steer only timing.
   */

  private final Side<?> side;
  private final boolean enabled;
  private final int longRun;
  private final long longestPauseNanos;
  private int credit;
  private long movedAtLastPause;
  private long nanosPerElement = Timing.FASTEST_NANOS_PER_ELEMENT;

  public BatchingBackoff(Side<?> side, int capacity, WaitStrategy strategy, boolean producing) {
    this.side = side;
    this.enabled = Spin.isAllowedBy(strategy) && capacity >= Timing.LEAST_PACED_CAPACITY;
    this.longRun = Math.min(capacity / 2, Timing.LONG_RUN);
    this.longestPauseNanos = producing ? Timing.PRODUCER_PAUSE_NANOS : Timing.CONSUMER_PAUSE_NANOS;
  }

  /** Call when the side has used up the run of elements, or of room, that it knew of. */
  public void pauseIfItPays() {
    long moved = side.moved();
    boolean mayPause =
        credit > 0 || moved - movedAtLastPause >= Timing.ELEMENTS_BETWEEN_TRIAL_PAUSES;
    if (!enabled || !mayPause) {
      return;
    }
    long run = Math.max(0, side.available());
    if (run < longRun - longRun / 4) { // A shorter pause would not pay for the look after it.
      long nanos = Math.min((longRun - run) * nanosPerElement, longestPauseNanos);
      Spin.pause(nanos);
      learn(nanos, side.available() - run);
      movedAtLastPause = moved;
    }
  }

  private void learn(long nanos, long gained) {
    if (gained >= Math.max(2, nanos / Timing.STREAMING_NANOS_PER_ELEMENT)) {
      credit = Timing.PAUSES_ON_CREDIT;
      nanosPerElement = Math.max(Timing.FASTEST_NANOS_PER_ELEMENT, nanos / gained);
    } else {
      credit = Math.max(0, credit - 1);
      nanosPerElement = Timing.FASTEST_NANOS_PER_ELEMENT;
    }
  }
}
