package io.millrace.examples.hosts;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.millrace.BoundedQueue;
import io.millrace.QueueStats;
import java.util.function.ToDoubleFunction;

/**
 * Publishes a queue's {@link QueueStats} to Micrometer, tagged {@code queue=name}. Made to be
 * copied.
 */
public record QueueMetrics(String name, BoundedQueue<?> queue) implements MeterBinder {

  @Override
  public void bindTo(MeterRegistry registry) {
    gauge(registry, "size", QueueStats::size);
    gauge(registry, "capacity", QueueStats::capacity);
    counter(registry, "enqueued", QueueStats::enqueued);
    counter(registry, "dequeued", QueueStats::dequeued);
    counter(registry, "evicted", QueueStats::evicted);
    counter(registry, "rejected", QueueStats::rejected);
    counter(registry, "producer.waits", QueueStats::producerWaits);
    counter(registry, "consumer.waits", QueueStats::consumerWaits);
  }

  private void gauge(MeterRegistry registry, String meter, ToDoubleFunction<QueueStats> value) {
    Gauge.builder("millrace.queue." + meter, queue, q -> value.applyAsDouble(q.stats()))
        .tag("queue", name)
        .register(registry);
  }

  private void counter(MeterRegistry registry, String meter, ToDoubleFunction<QueueStats> value) {
    FunctionCounter.builder("millrace.queue." + meter, queue, q -> value.applyAsDouble(q.stats()))
        .tag("queue", name)
        .register(registry);
  }
}
