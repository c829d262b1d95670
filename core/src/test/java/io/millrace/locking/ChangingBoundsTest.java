package io.millrace.locking;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.runInBackground;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.ring.WaitStrategy;
import io.millrace.testing.Background;
import io.millrace.testing.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code setCapacity} on every queue with a lock, and {@code setMaxWeight}. */
class ChangingBoundsTest {
  @ParameterizedTest
  @MethodSource("io.millrace.locking.UserCodeTest#lockingKinds")
  void shrinkingLosesNothingAndGrowingLetsProducersIn(Kind kind) {
    LockingQueue<Integer> queue =
        (LockingQueue<Integer>) kind.<Integer>create(9, WaitStrategy.PARK);
    queue.addAll(List.of(1, 2, 3));
    queue.setCapacity(1);
    assertThat(List.of(queue.size(), queue.capacity(), queue.remainingCapacity()))
        .containsExactly(3, 1, 0);
    List<Background<Object>> producers =
        List.of(runInBackground(() -> queue.put(4)), runInBackground(() -> queue.put(4)));
    awaitUntil(() -> queue.stats().producerWaits() == 2);
    CompletableFuture<Void> room = queue.whenRoomFor(4, Runnable::run);
    assertThat(queue.poll()).isEqualTo(1);
    assertThat(queue.offer(5) || room.isDone()).isFalse();
    queue.setCapacity(4);
    producers.forEach(Background::result);
    assertThat(room).isCompleted();
    assertThat(queue).containsExactly(2, 3, 4, 4);
    assertThatThrownBy(() -> queue.setCapacity(0))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("is 0");
  }

  @Test
  void aBlockingQueueKeepsItsElementsUnderALowerMaximumWeight() {
    WeightedQueue<Integer> queue = WeightedQueue.blocking(9, 100, weight -> weight);
    queue.addAll(List.of(5, 6));
    queue.setMaxWeight(3);
    Background<Object> producer = runInBackground(() -> queue.put(7));
    awaitUntil(() -> queue.stats().producerWaits() == 1);
    queue.setMaxWeight(12);
    producer.result();
    assertThat(queue).containsExactly(5, 6, 7);
    assertThatThrownBy(() -> queue.setMaxWeight(0))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("is 0");
    assertThat(queue.maxWeight()).isEqualTo(12);
  }

  @Test
  void anEvictingQueueDropsItsOldestButKeepsItsNewest() {
    List<Integer> dropped = new ArrayList<>();
    WeightedQueue<Integer> queue = WeightedQueue.evicting(9, 100, weight -> weight, dropped::add);
    queue.addAll(List.of(1, 2, 3, 4, 5));
    queue.setCapacity(4);
    queue.setMaxWeight(9);
    assertThat(queue).containsExactly(4, 5);
    queue.setMaxWeight(1);
    assertThat(dropped).containsExactly(1, 2, 3, 4);
    assertThat(queue.stats().evicted()).isEqualTo(4);
  }
}
