package io.millrace.contract;

import static io.millrace.testing.Threads.callable;
import static io.millrace.testing.Threads.together;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.millrace.BoundedQueue;
import io.millrace.QueueClosedException;
import io.millrace.testing.Background;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class CloseTest extends Contract {
  private final Throwable cause = new IOException("disk full");

  @Test
  void producersAreRefused() {
    BoundedQueue<Integer> queue = queue(4, 1);
    assertThat(queue.isClosed()).isFalse();
    queue.close();
    assertThat(queue.isClosed()).isTrue();
    assertThat(queue.offer(2)).isFalse();
    assertThat(queue.offerAll(List.of(2))).isZero();
    assertThrows(QueueClosedException.class, () -> queue.add(2));
    assertThrows(QueueClosedException.class, () -> queue.addAll(List.of(2)));
    assertThrows(QueueClosedException.class, () -> queue.putAll(List.of()));
    assertThrows(QueueClosedException.class, () -> queue.offer(2, 0, SECONDS));
    waitingInserts(queue)
        .forEach(
            call -> assertThat(assertThrows(QueueClosedException.class, call::call)).hasNoCause());
    assertThat(queue).containsExactly(1);
  }

  @Test
  void whatWasAcceptedIsDeliveredAndThenTheEndIsReported() throws Exception {
    BoundedQueue<Integer> queue = queue(8, 1, 2, 3, 4, 5, 6);
    queue.close();
    List<Integer> got = new ArrayList<>(List.of(queue.take(), queue.poll(1, DAYS)));
    assertThat(queue.remove(5)).isTrue();
    queue.takeBatch(got, 1);
    queue.consume(got::add);
    assertThat(got).containsExactly(1, 2, 3, 4, 6);
    assertThat(queue.poll()).isNull();
    assertThat(queue.takeBatch(got, 1)).isZero();
    assertThat(queue.takeBatch(got, 1, Duration.ofDays(1))).isZero();
    assertThrows(QueueClosedException.class, queue::take);
    assertThrows(QueueClosedException.class, () -> queue.poll(0, SECONDS));
  }

  @Test
  void aCauseReachesEveryoneAfterTheLastElement() throws Exception {
    BoundedQueue<Integer> queue = queue(4, 1);
    queue.close(cause);
    assertThat(queue.take()).isEqualTo(1);
    Stream.concat(waitingInserts(queue).stream(), waitingRemovals(queue).stream())
        .forEach(
            call ->
                assertThat(assertThrows(QueueClosedException.class, call::call).getCause())
                    .isSameAs(cause));
  }

  @Test
  void theFirstCloseWins() {
    BoundedQueue<Integer> normal = empty(1);
    normal.close();
    normal.close(cause);
    assertThat(catchThrowable(normal::take)).hasMessage("The queue is closed").hasNoCause();
    BoundedQueue<Integer> failed = empty(1);
    failed.close(cause);
    failed.close();
    assertThat(catchThrowable(failed::take)).hasCause(cause);
  }

  @Test
  void wakesEveryWaiter() {
    BoundedQueue<Integer> empty = empty(1);
    BoundedQueue<Integer> full = queue(1, 1);
    List<Background<Object>> waiters = new ArrayList<>();
    waitingRemovals(empty).stream()
        .limit(kind.consumers(9))
        .forEach(call -> waiters.add(blockedOn(empty, call)));
    waitingInserts(full).stream()
        .limit(kind.producers(9))
        .forEach(call -> waiters.add(blockedOn(full, call)));
    empty.close(cause);
    full.close(cause);
    waiters.forEach(
        waiter -> assertThat(waiter.failure()).isInstanceOf(QueueClosedException.class));
    assertThat(full).containsExactly(1);
  }

  @Test
  void aClosedPutAllLeavesAPrefix() {
    BoundedQueue<Integer> queue = empty(2);
    Background<Object> producer = blockedOn(queue, callable(() -> queue.putAll(range(0, 5))));
    queue.close();
    assertThat(producer.failure()).isInstanceOf(QueueClosedException.class);
    assertThat(queue).containsExactly(0, 1);
  }

  @Test
  @Tag("slow")
  void anInsertThatRacesACloseFailsOrIsDelivered() {
    for (int round = 0; round < 40; round++) {
      BoundedQueue<Integer> queue = empty(4);
      AtomicInteger accepted = new AtomicInteger();
      AtomicInteger delivered = new AtomicInteger();
      together(
          () -> {
            while (!queue.isClosed()) {
              accepted.addAndGet(queue.offer(1) ? 1 + queue.offerAll(List.of(1, 1)) : 0);
              Thread.yield();
            }
          },
          () ->
              queue.consume(
                  element -> {
                    if (delivered.incrementAndGet() == 20) {
                      queue.close();
                    }
                  }));
      int late = kind.producers(2) == 1 ? queue.drainTo(new ArrayList<>()) : 0;
      assertThat(delivered.get() + late).isEqualTo(accepted.get());
    }
  }
}
