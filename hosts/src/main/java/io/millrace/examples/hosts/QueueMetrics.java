package io.millrace.examples.hosts;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.millrace.BoundedQueue;
import io.millrace.QueueStats;
import io.millrace.locking.BoundedPriorityQueue;
import io.millrace.locking.ExpiringQueue;
import io.millrace.locking.FairQueue;
import io.millrace.locking.MergingQueue;
import io.millrace.locking.WeightedQueue;
import io.millrace.routing.Broadcast.Subscription;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/**
 * Publishes a queue's {@link QueueStats} to Micrometer, tagged {@code queue=name}. It adds the
 * weight of a {@link WeightedQueue}, and how long the oldest element has waited. An {@link
 * ExpiringQueue} knows that, and for other first-in-first-out queues it is an {@linkplain
 * OldestWaitEstimate estimate}. Made to be copied.
 */
public record QueueMetrics(String name, BoundedQueue<?> queue) implements MeterBinder {
  private static final String PREFIX = "millrace.queue.";

  /** Publishes a subscription as if it were a queue, whose size is how far it is behind. */
  public static MeterBinder of(String name, Subscription<?> subscription) {
    return registry -> {
      Meters meters = new Meters(registry, name);
      meters.statsOf(subscription, Subscription::stats);
      meters.estimateWait(subscription, Subscription::stats, QueueStats::enqueued);
    };
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    Meters meters = new Meters(registry, name);
    meters.statsOf(queue, BoundedQueue::stats);
    if (queue instanceof WeightedQueue<?> weighted) {
      meters.gauge("weight", "Weight of the queued elements", weighted, WeightedQueue::weight);
      meters.gauge("max.weight", "Weight that fills the queue", weighted, WeightedQueue::maxWeight);
    }
    if (queue instanceof ExpiringQueue<?> timed) {
      TimeGauge.builder(PREFIX + "oldest.wait", timed, NANOSECONDS, q -> q.oldestWait().toNanos())
          .description("How long the oldest element has waited")
          .tag("queue", name)
          .register(registry);
    } else if (queue instanceof MergingQueue<?>) {
      // A merge counts as enqueued and as evicted, but takes no new place in the queue.
      meters.estimateWait(queue, BoundedQueue::stats, stats -> stats.enqueued() - stats.evicted());
    } else if (!(queue instanceof BoundedPriorityQueue<?> || queue instanceof FairQueue<?>)) {
      meters.estimateWait(queue, BoundedQueue::stats, QueueStats::enqueued);
    }
  }

  /** Micrometer holds a source only weakly, so no function here may capture one. */
  private record Meters(MeterRegistry registry, String name) {
    <S> void statsOf(S source, Function<S, QueueStats> stats) {
      gauge("size", "Elements in the queue", source, s -> stats.apply(s).size());
      gauge("capacity", "Elements that fill the queue", source, s -> stats.apply(s).capacity());
      counter("enqueued", "Elements accepted", source, s -> stats.apply(s).enqueued());
      counter("dequeued", "Elements taken or removed", source, s -> stats.apply(s).dequeued());
      counter("evicted", "Elements dropped or expired", source, s -> stats.apply(s).evicted());
      String rejected = "Offers that found the queue full; the caller may have tried again";
      counter("rejected", rejected, source, s -> stats.apply(s).rejected());
      counter("producer.waits", "Waits for room", source, s -> stats.apply(s).producerWaits());
      counter(
          "consumer.waits", "Waits for an element", source, s -> stats.apply(s).consumerWaits());
    }

    <S> void estimateWait(
        S source, Function<S, QueueStats> stats, ToLongFunction<QueueStats> arrivals) {
      OldestWaitEstimate estimate =
          new OldestWaitEstimate(registry.config().clock()::monotonicTime, arrivals);
      TimeGauge.builder(
              PREFIX + "oldest.wait.estimate",
              source,
              NANOSECONDS,
              s -> estimate.nanos(() -> stats.apply(s)))
          .description("At least how long the oldest element has waited")
          .tag("queue", name)
          .register(registry);
    }

    <S> void gauge(String meter, String description, S source, ToDoubleFunction<S> value) {
      Gauge.builder(PREFIX + meter, source, value)
          .description(description)
          .tag("queue", name)
          .register(registry);
    }

    <S> void counter(String meter, String description, S source, ToDoubleFunction<S> value) {
      FunctionCounter.builder(PREFIX + meter, source, value)
          .description(description)
          .tag("queue", name)
          .register(registry);
    }
  }
}
