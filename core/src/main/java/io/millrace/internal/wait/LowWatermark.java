package io.millrace.internal.wait;

import io.millrace.ring.WaitStrategy;
import org.jspecify.annotations.Nullable;

/**
 * Lets the producers of a full ring that a select reads wait for half of it to be free, instead of
 * being woken for each slot.
 */
public final class LowWatermark implements Readiness {
  /*
   * A select that takes from several full rings in turn frees one slot of each at a time. If each
   * slot woke a producer, the select would spend its time on unparking. So a producer whose last
   * wait was short asks to be woken only when half of the ring is free. The select may stop taking
   * before that, so this wait has a short time-out, after which the producer waits as usual.
   *
   * No element is delayed, because the consumer has at least half a ring of earlier ones to take.
   * Only a select heeds the request. Any other removal wakes the producer at once.
   */

  private static final long TIMEOUT_NANOS = 2 * Timing.WAKE_UP_NANOS;

  private final Side<?> producers;
  private final WaitQueue waitQueue;
  private final int halfCapacity;

  /** Set only while the producer that set it is in a wait that has the short time-out. */
  private volatile boolean requested;

  /** Producers share it without synchronization, because it affects only timing. */
  private boolean lastWaitWasShort;

  private LowWatermark(Side<?> producers, WaitQueue waitQueue, int capacity) {
    this.producers = producers;
    this.waitQueue = waitQueue;
    this.halfCapacity = capacity / 2;
  }

  /** Returns null if such a ring's producers should always be woken at once. */
  public static @Nullable LowWatermark of(
      Side<?> producers, WaitQueue waitQueue, int capacity, WaitStrategy strategy) {
    boolean suits = strategy == WaitStrategy.ADAPTIVE && capacity >= Timing.LEAST_BATCHED_CAPACITY;
    return suits ? new LowWatermark(producers, waitQueue, capacity) : null;
  }

  /** Returns whether a select that has made room should wake a producer. */
  @Override
  public boolean isReady() {
    return !requested || producers.available() >= halfCapacity;
  }

  /** As {@link WaitLoop#await}, for a producer whose attempt has failed. */
  public <E> @Nullable E await(WaitLoop<E> waitLoop, E element, long timeoutNanos)
      throws InterruptedException {
    long deadline = Deadline.after(timeoutNanos);
    if (lastWaitWasShort && timeoutNanos > TIMEOUT_NANOS && !producers.isReady()) {
      parkUntilHalfIsFree();
    }
    long start = System.nanoTime();
    E inserted = waitLoop.await(element, Deadline.remaining(deadline));
    lastWaitWasShort = System.nanoTime() - start < Timing.WAKE_UP_NANOS;
    return inserted;
  }

  private void parkUntilHalfIsFree() {
    Waiter waiter = new Waiter();
    waitQueue.add(waiter);
    try {
      requested = true;
      waitQueue.prepareToPark(waiter);
      waitQueue.park(waiter, producers.available() >= halfCapacity ? 0 : TIMEOUT_NANOS);
    } finally {
      requested = false;
      waitQueue.remove(waiter, producers);
    }
    if (producers.mayProceed()) { // Otherwise the wait loop counts this wait.
      producers.countWait();
    }
  }
}
