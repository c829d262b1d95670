package io.millrace.examples.hosts;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.millrace.BoundedQueue;
import io.millrace.QueueStats;
import io.millrace.locking.WeightedQueue;
import java.util.function.ToDoubleFunction;

/**
 * Publishes a queue's {@link QueueStats} to Micrometer, tagged {@code queue=name}, and its weight
 * if it is a {@link WeightedQueue}. Made to be copied.
 */
public record QueueMetrics(String name, BoundedQueue<?> queue) implements MeterBinder {

  @Override
  public void bindTo(MeterRegistry registry) {
    gauge(registry, "size", "Elements in the queue", queue, BoundedQueue::size);
    gauge(registry, "capacity", "Elements that fill the queue", queue, BoundedQueue::capacity);
    if (queue instanceof WeightedQueue<?> weighted) {
      gauge(registry, "weight", "Weight of the queued elements", weighted, WeightedQueue::weight);
      gauge(
          registry,
          "max.weight",
          "Weight that fills the queue",
          weighted,
          WeightedQueue::maxWeight);
    }
    counter(registry, "enqueued", "Elements accepted", QueueStats::enqueued);
    counter(registry, "dequeued", "Elements taken or removed", QueueStats::dequeued);
    counter(registry, "evicted", "Elements dropped to make room", QueueStats::evicted);
    counter(
        registry,
        "rejected",
        "Offers that found the queue full; the caller may have tried again",
        QueueStats::rejected);
    counter(registry, "producer.waits", "Waits for room", QueueStats::producerWaits);
    counter(registry, "consumer.waits", "Waits for an element", QueueStats::consumerWaits);
  }

  private <Q> void gauge(
      MeterRegistry registry,
      String meter,
      String description,
      Q source,
      ToDoubleFunction<Q> value) {
    Gauge.builder("millrace.queue." + meter, source, value)
        .description(description)
        .tag("queue", name)
        .register(registry);
  }

  private void counter(
      MeterRegistry registry,
      String meter,
      String description,
      ToDoubleFunction<QueueStats> value) {
    FunctionCounter.builder("millrace.queue." + meter, queue, q -> value.applyAsDouble(q.stats()))
        .description(description)
        .tag("queue", name)
        .register(registry);
  }
}
