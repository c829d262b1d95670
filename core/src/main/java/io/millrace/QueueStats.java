package io.millrace;

/**
 * An unchanging copy of a queue's counters, each counted from the queue's creation.
 *
 * <pre>{@code
 * QueueStats stats = jobs.stats();
 * System.out.println(stats.size() + " waiting, " + stats.rejected() + " refused");
 * }</pre>
 *
 * <p>{@code enqueued() - dequeued() - evicted() == size()}, and the queue had that size at some
 * instant. While threads are at work on a ring the other counters may be from slightly different
 * instants.
 */
public interface QueueStats {

  /** Returns how many elements were accepted. */
  long enqueued();

  /** Returns how many elements were taken or removed, by any method but eviction. */
  long dequeued();

  /**
   * Returns how many elements were dropped to stay within a bound of count, weight or time, or were
   * merged into another.
   */
  long evicted();

  /**
   * Returns how many calls of {@code offer}, timed or not, failed because the queue was full. A
   * failed {@code add} or a short {@code offerAll} does not count.
   */
  long rejected();

  /** Returns how often a producer had to wait for room. If it rises, consumers are behind. */
  long producerWaits();

  /** Returns how often a consumer had to wait for an element. If it rises, producers are behind. */
  long consumerWaits();

  /** Returns the number of elements in the queue. */
  int size();

  /** Returns the queue's capacity. */
  int capacity();
}
