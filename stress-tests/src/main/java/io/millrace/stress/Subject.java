package io.millrace.stress;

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

/** Every kind of queue. One added here joins jcstress, Lincheck and the soak. */
public enum Subject {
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
      case DEQUE -> BoundedDeque.blocking(capacity);
      case PRIORITY -> BoundedPriorityQueue.orderedBy(capacity, Subject::tie);
      // Its weight fills it, at the same size as the others.
      case WEIGHTED -> WeightedQueue.blocking(Integer.MAX_VALUE, capacity, element -> 1);
      case EXPIRING -> ExpiringQueue.fixed(capacity, Duration.ofDays(1), expired -> {});
      // Its one key fills it.
      case FAIR -> FairQueue.byKey(Integer.MAX_VALUE, capacity, element -> 0);
      case MERGING ->
          MergingQueue.byKey(capacity, element -> new Object(), (older, newer) -> newer);
      case LOCK_FREE -> RingQueue.lockFree(capacity, wait);
      case MPMC -> RingQueue.mpmc(capacity, wait);
      case SPMC -> RingQueue.spmc(capacity, wait);
      case MPSC -> RingQueue.mpsc(capacity, wait);
      case SPSC -> RingQueue.spsc(capacity, wait);
    };
  }

  @SuppressWarnings("UnusedVariable")
  private static int tie(Object left, Object right) {
    return 0;
  }

  public boolean manyProducers() {
    return this != SPSC && this != SPMC;
  }

  public boolean manyConsumers() {
    return this != SPSC && this != MPSC;
  }

  /** Returns whether its class can make room for an insert by dropping an element. */
  public boolean canEvict() {
    return this == DEQUE || this == PRIORITY || this == WEIGHTED;
  }
}
