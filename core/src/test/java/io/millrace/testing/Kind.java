package io.millrace.testing;

import io.millrace.BoundedQueue;
import io.millrace.locking.BoundedDeque;
import io.millrace.locking.BoundedPriorityQueue;
import io.millrace.locking.ExpiringQueue;
import io.millrace.locking.FairQueue;
import io.millrace.locking.MergingQueue;
import io.millrace.locking.WeightedQueue;
import io.millrace.ring.RingQueue;
import io.millrace.ring.WaitStrategy;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;

/** Every kind of queue. One added here joins all the shared suites. */
public enum Kind {
  SPSC,
  MPSC,
  SPMC,
  MPMC,
  LOCK_FREE,
  DEQUE,
  PRIORITY,
  WEIGHTED,
  EXPIRING,
  FAIR,
  MERGING;

  /**
   * Returns a first-in-first-out queue. The priority queue is one when all its elements tie, the
   * fair queue when they have one key, and the merging queue when no two have the same key.
   */
  public <E> BoundedQueue<E> create(int capacity, WaitStrategy wait) {
    return switch (this) {
      case SPSC -> RingQueue.spsc(capacity, wait);
      case MPSC -> RingQueue.mpsc(capacity, wait);
      case SPMC -> RingQueue.spmc(capacity, wait);
      case MPMC -> RingQueue.mpmc(capacity, wait);
      case LOCK_FREE -> RingQueue.lockFree(capacity, wait);
      case DEQUE -> BoundedDeque.blocking(capacity);
      case PRIORITY ->
          BoundedPriorityQueue.orderedBy(capacity, Comparator.comparingInt(element -> 0));
      case WEIGHTED -> WeightedQueue.blocking(capacity, 3L * capacity, element -> 3);
      case EXPIRING -> ExpiringQueue.fixed(capacity, Duration.ofDays(1), expired -> {});
      case FAIR -> FairQueue.byKey(capacity, Integer.MAX_VALUE, element -> 0);
      case MERGING ->
          MergingQueue.byKey(capacity, element -> new Object(), (older, newer) -> newer);
    };
  }

  public boolean isRing() {
    return compareTo(LOCK_FREE) <= 0;
  }

  /** Returns the ways of waiting that make a difference to this kind. */
  public List<WaitStrategy> waitStrategies() {
    return isRing() ? List.of(WaitStrategy.values()) : List.of(WaitStrategy.PARK);
  }

  /** Returns how many of the wanted producers this kind allows. */
  public int producers(int wanted) {
    return this == SPSC || this == SPMC ? 1 : wanted;
  }

  /** Returns how many of the wanted consumers this kind allows. */
  public int consumers(int wanted) {
    return this == SPSC || this == MPSC ? 1 : wanted;
  }
}
