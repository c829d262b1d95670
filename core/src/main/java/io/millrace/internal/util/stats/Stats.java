package io.millrace.internal.util.stats;

import io.millrace.QueueStats;

/** The one implementation of {@link QueueStats}. */
public record Stats(
    long enqueued,
    long evicted,
    long rejected,
    long producerWaits,
    long consumerWaits,
    int size,
    int capacity)
    implements QueueStats {

  @Override
  public long dequeued() {
    return enqueued - evicted - size;
  }

  @Override
  public String toString() {
    return ("size=" + size + "/" + capacity)
        + (" enqueued=" + enqueued + " dequeued=" + dequeued())
        + (" evicted=" + evicted + " rejected=" + rejected)
        + (" producerWaits=" + producerWaits + " consumerWaits=" + consumerWaits);
  }
}
