package io.millrace.locking;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.inBackground;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.Receiver;
import io.millrace.routing.Select;
import io.millrace.testing.Background;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Time that a call spends in the user's code, or on the lock, counts towards its time-out. In each
 * test that uses up the whole time-out, so the call must not wait afterwards.
 */
class DeadlineTest {
  private static final long TIMEOUT_MILLIS = 20;

  private final AtomicLong clock = new AtomicLong();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aListenerUsesUpThePollsTime(boolean selected) throws Exception {
    ExpiringQueue<Integer> queue = expiring(expired -> outlastTheTimeOut());
    Receiver<Integer> receiver = selected ? Select.firstOf(List.of(queue)) : queue;
    queue.add(1);
    clock.set(100);
    assertThat(receiver.poll(TIMEOUT_MILLIS, MILLISECONDS)).isNull();
    assertThat(queue.stats().evicted()).isOne();
    assertThat(queue.stats().consumerWaits()).isZero();
  }

  @Test
  void aWeigherUsesUpTheOffersTime() throws Exception {
    WeightedQueue<Integer> queue = WeightedQueue.blocking(1, 9, element -> outlastTheTimeOut());
    queue.add(1);
    assertThat(queue.offer(2, TIMEOUT_MILLIS, MILLISECONDS)).isFalse();
    assertThat(queue.stats().producerWaits()).isZero();
  }

  @Test
  void waitingForTheLockUsesUpTheOffersTime() {
    BoundedDeque<Integer> queue = BoundedDeque.blocking(1);
    queue.add(1);
    List<Background<Boolean>> producer = new ArrayList<>();
    queue.removeIf(
        element -> {
          producer.add(inBackground(() -> queue.offer(2, TIMEOUT_MILLIS, MILLISECONDS)));
          awaitUntil(producer.get(0)::isParked);
          outlastTheTimeOut();
          return false;
        });
    assertThat(producer.get(0).result()).isFalse();
    assertThat(queue.stats().producerWaits()).isZero();
  }

  @Test
  void aTimedPollEndsThoughElementsKeepExpiringWhileTheListenerRuns() throws Exception {
    List<ExpiringQueue<Integer>> queue = new ArrayList<>();
    queue.add(
        expiring(
            expired -> {
              queue.get(0).add(expired); // This stands for a producer that is never idle.
              clock.addAndGet(100);
            }));
    queue.get(0).add(1);
    clock.set(100);
    assertThat(queue.get(0).poll(TIMEOUT_MILLIS, MILLISECONDS)).isNull();
  }

  private ExpiringQueue<Integer> expiring(Consumer<Integer> listener) {
    return ExpiringQueue.onClock(
        clock::get, 1, Duration.ofNanos(10), Duration.ofNanos(10), listener);
  }

  private static int outlastTheTimeOut() {
    long start = System.nanoTime();
    awaitUntil(() -> System.nanoTime() - start > MILLISECONDS.toNanos(TIMEOUT_MILLIS));
    return 1;
  }
}
