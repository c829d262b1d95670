package io.millrace.examples.hosts;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.simple.SimpleConfig;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.millrace.BoundedQueue;
import io.millrace.locking.BoundedDeque;
import io.millrace.locking.ExpiringQueue;
import io.millrace.locking.MergingQueue;
import io.millrace.locking.WeightedQueue;
import io.millrace.ring.RingQueue;
import io.millrace.routing.Broadcast;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QueueMetricsTest {
  /** A field, because Micrometer holds it only weakly. */
  private final BoundedDeque<Integer> queue = BoundedDeque.blocking(4);

  private final WeightedQueue<String> lines = WeightedQueue.blocking(4, 100, String::length);

  @Test
  void metersFollowTheQueue() throws Exception {

    MeterRegistry registry = new SimpleMeterRegistry();
    new QueueMetrics("jobs", queue).bindTo(registry);

    IntStream.range(0, 9).forEach(queue::offer);
    IntStream.range(0, 6).forEach(queue::addLastEvicting);
    queue.poll();

    Map<String, Integer> expected =
        Map.of(
            "size",
            3,
            "capacity",
            4,
            "enqueued",
            10,
            "dequeued",
            1,
            "evicted",
            6,
            "rejected",
            5,
            "producer.waits",
            0,
            "consumer.waits",
            0);
    expected.forEach(
        (meter, value) ->
            assertThat(
                    registry
                        .get("millrace.queue." + meter)
                        .tag("queue", "jobs")
                        .meter()
                        .measure()
                        .iterator()
                        .next()
                        .getValue())
                .as(meter)
                .isEqualTo((double) value));
  }

  @Test
  void aSubscriptionReportsHowFarBehindItIsAndWhatItMissed() {
    MeterRegistry registry = new SimpleMeterRegistry();
    try (Broadcast<Integer> feed = Broadcast.withCapacity(4);
        Broadcast.Subscription<Integer> viewer = feed.subscribeEvicting()) {
      QueueMetrics.of("viewer", viewer).bindTo(registry);
      IntStream.range(0, 9).forEach(feed::offer);
      viewer.poll();

      assertThat(registry.get("millrace.queue.size").tag("queue", "viewer").gauge().value())
          .isEqualTo(3.0);
      assertThat(registry.get("millrace.queue.evicted").functionCounter().count()).isEqualTo(5.0);
    }
  }

  @Test
  void anExpiringQueueAlsoReportsItsOldestWait() {
    MeterRegistry registry = new SimpleMeterRegistry();
    ExpiringQueue<Integer> requests = ExpiringQueue.fixed(4, Duration.ofDays(1), late -> {});
    new QueueMetrics("requests", requests).bindTo(registry);
    TimeGauge oldest = registry.get("millrace.queue.oldest.wait").timeGauge();
    assertThat(oldest.value()).isZero();

    requests.add(1);
    double before = requests.oldestWait().toNanos();
    double reported = oldest.value(NANOSECONDS);
    assertThat(reported).isBetween(before - 1, requests.oldestWait().toNanos() + 1.0);
  }

  @Test
  void aWeightedQueueAlsoReportsItsWeight() {
    MeterRegistry registry = new SimpleMeterRegistry();
    new QueueMetrics("lines", lines).bindTo(registry);
    new QueueMetrics("jobs", queue).bindTo(registry);
    lines.add("abc");

    assertThat(registry.get("millrace.queue.weight").gauges())
        .map(Gauge::value)
        .containsExactly(3.0);
    assertThat(registry.get("millrace.queue.max.weight").gauge().value()).isEqualTo(100.0);
    assertThat(registry.getMeters()).allMatch(meter -> meter.getId().getDescription() != null);
  }

  @Test
  void mergesDoNotHideAnElementThatIsStuck() {
    MockClock clock = new MockClock();
    MeterRegistry registry = new SimpleMeterRegistry(SimpleConfig.DEFAULT, clock);
    BoundedQueue<String> prices = MergingQueue.byKey(9, name -> name, (older, newer) -> newer);
    new QueueMetrics("prices", prices).bindTo(registry);
    TimeGauge estimate = registry.get("millrace.queue.oldest.wait.estimate").timeGauge();
    for (int second = 0; second < 10; second++) {
      prices.add("tea");
      assertThat(estimate.value(SECONDS)).isEqualTo(second);
      clock.addSeconds(1);
    }
  }

  @Test
  void theEstimatedWaitIsTooLowByAtMostTheTimeBetweenReadings() {
    MockClock clock = new MockClock();
    MeterRegistry registry = new SimpleMeterRegistry(SimpleConfig.DEFAULT, clock);
    BoundedQueue<Long> arrivals = RingQueue.lockFree(1_000);
    new QueueMetrics("jobs", arrivals).bindTo(registry);
    TimeGauge estimate = registry.get("millrace.queue.oldest.wait.estimate").timeGauge();
    Random random = new Random(1);
    double longest = 0;
    for (long second = 1; second <= 2_000; second++) {
      clock.addSeconds(1);
      if (random.nextInt(4) < (second / 200 % 2 == 0 ? 3 : 1)) {
        arrivals.add(second);
      } else {
        arrivals.poll();
      }
      if (second % 10 == 0) {
        double waited = arrivals.isEmpty() ? 0 : second - arrivals.element();
        assertThat(estimate.value(SECONDS)).isBetween(waited - 10, waited);
        longest = Math.max(longest, waited);
      }
    }
    assertThat(longest).isGreaterThan(100);
  }
}
