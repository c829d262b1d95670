package io.millrace.contract;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.inBackground;
import static io.millrace.testing.Threads.runInBackground;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.millrace.BoundedQueue;
import io.millrace.testing.Background;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BatchTest extends Contract {
  private static final Duration AGES = Duration.ofSeconds(Long.MAX_VALUE);

  private final List<Integer> sink = new ArrayList<>();

  @Test
  void offerAllInsertsThePrefixThatFits() {
    BoundedQueue<Integer> queue = queue(5, 0);
    assertThat(queue.offerAll(List.of())).isZero();
    assertThat(queue.offerAll(range(1, 3))).isEqualTo(2);
    assertThat(queue.offerAll(range(3, 9))).isEqualTo(2);
    assertThat(queue.offerAll(range(5, 9))).isZero();
    assertThat(queue).containsExactly(0, 1, 2, 3, 4);
  }

  @Test
  void putAllTakesAListLongerThanTheCapacity() throws Exception {
    BoundedQueue<Integer> queue = empty(3);
    Background<Object> producer = runInBackground(() -> queue.putAll(range(0, 200)));
    while (sink.size() < 200) {
      assertThat(queue.takeBatch(sink, 10)).isBetween(1, 10);
    }
    producer.result();
    assertThat(sink).isEqualTo(range(0, 200));
    assertThat(queue.stats().enqueued()).isEqualTo(200);
  }

  @Test
  void takeBatchTakesWhatIsThereUpToMax() throws Exception {
    BoundedQueue<Integer> queue = queue(8, 1, 2, 3);
    assertThat(queue.takeBatch(sink, 2)).isEqualTo(2);
    assertThat(queue.takeBatch(sink, Integer.MAX_VALUE)).isEqualTo(1);
    Background<Integer> consumer = blockedOn(queue, () -> queue.takeBatch(sink, 1));
    queue.addAll(List.of(4, 5));
    assertThat(consumer.result()).isEqualTo(1);
    assertThat(sink).containsExactly(1, 2, 3, 4);
  }

  @Test
  void takeBatchRefusesAMaxBelowOne() {
    BoundedQueue<Integer> queue = queue(2, 1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> queue.takeBatch(sink, 0))
        .withMessageContaining("is 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> queue.takeBatch(sink, -3, AGES))
        .withMessageContaining("is -3");
    assertThat(queue).containsExactly(1);
  }

  @Test
  void aLingeringBatchEndsAtMaxEvenAboveTheCapacity() throws Exception {
    BoundedQueue<Integer> queue = empty(2);
    Background<Integer> consumer = blockedOn(queue, () -> queue.takeBatch(sink, 5, AGES));
    queue.putAll(range(0, 7));
    assertThat(consumer.result()).isEqualTo(5);
    assertThat(sink).isEqualTo(range(0, 5));
  }

  @Test
  void lingerRunsFromTheFirstElementAndIsNotRestarted() throws Exception {
    BoundedQueue<Integer> queue = queue(4, 0);
    Duration linger = Duration.ofMillis(20);
    long start = System.nanoTime();
    Background<Integer> consumer =
        inBackground(() -> queue.takeBatch(sink, Integer.MAX_VALUE, linger));
    awaitUntil(
        () -> {
          queue.offer(1); // A deadline that each element restarted would never come.
          return consumer.isDone();
        });
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(linger.toNanos());
    assertThat(consumer.result()).isEqualTo(sink.size());
  }

  @Test
  void noLingerReturnsWhatIsThere() throws Exception {
    for (Duration linger : List.of(Duration.ZERO, Duration.ofSeconds(Long.MIN_VALUE))) {
      assertThat(queue(4, 1, 2).takeBatch(sink, 9, linger)).isEqualTo(2);
    }
  }

  @Test
  void closeEndsALingeringBatchWithWhatItHas() {
    BoundedQueue<Integer> queue = queue(4, 1);
    Background<Integer> consumer = blockedOn(queue, () -> queue.takeBatch(sink, 9, AGES));
    queue.close(new IOException());
    assertThat(consumer.result()).isEqualTo(1);
  }

  @Test
  void anInterruptEndsALingeringBatchWithTheFlagSet() {
    BoundedQueue<Integer> queue = queue(4, 1, 2);
    Background<String> consumer =
        blockedOn(queue, () -> queue.takeBatch(sink, 9, AGES) + " " + Thread.interrupted());
    consumer.interrupt();
    assertThat(consumer.result()).isEqualTo("2 true");
    assertThat(sink).containsExactly(1, 2);
  }
}
