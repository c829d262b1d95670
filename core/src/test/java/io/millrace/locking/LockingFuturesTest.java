package io.millrace.locking;

import static io.millrace.testing.Threads.awaitCollected;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.testing.ManualExecutor;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** The ways in which only a queue with a lock can make a future due. */
class LockingFuturesTest {
  private static final Executor DIRECT = Runnable::run;

  @Test
  void anEvictingQueueAlwaysHasRoom() {
    BoundedDeque<Integer> deque = BoundedDeque.evicting(1);
    deque.add(1);
    assertThat(deque.whenRoomFor(2, DIRECT)).isCompleted();
    assertThat(deque.whenDrainedTo(0, DIRECT)).isNotDone();
  }

  @Test
  void anEvictionReachesAWatermark() {
    WeightedQueue<Integer> queue = WeightedQueue.evicting(9, 10, weight -> weight, dropped -> {});
    queue.addAll(List.of(3, 3, 3));
    CompletableFuture<Void> drained = queue.whenDrainedTo(1, DIRECT);
    queue.add(10);
    assertThat(drained).isCompleted();
  }

  @Test
  void aNewCapacityMakesRoomOrTakesItAway() {
    BoundedDeque<Integer> deque = BoundedDeque.blocking(3);
    deque.addAll(List.of(1, 2, 3));
    deque.setCapacity(1);
    CompletableFuture<Void> room = deque.whenRoomFor(4, DIRECT);
    deque.poll();
    assertThat(room).isNotDone();
    deque.setCapacity(3);
    assertThat(room).isCompleted();
  }

  @Test
  void aWatermarkDoesNotPromiseRoomByWeight() {
    WeightedQueue<Integer> queue = WeightedQueue.blocking(9, 10, weight -> weight);
    queue.addAll(List.of(1, 10));
    CompletableFuture<Void> room = queue.whenRoomFor(1, DIRECT);
    queue.poll();
    assertThat(queue.whenDrainedTo(1, DIRECT)).isCompleted();
    assertThat(room).isNotDone();
    queue.poll();
    assertThat(room).isCompleted();
  }

  @Test
  void anElementThatBecomesOverdueCountsAsGoneThoughNobodyCalls() throws Exception {
    AtomicLong clock = new AtomicLong();
    List<Integer> expired = new CopyOnWriteArrayList<>();
    Duration limit = Duration.ofMillis(2);
    ExpiringQueue<Integer> queue = ExpiringQueue.onClock(clock::get, 2, limit, limit, expired::add);
    queue.add(1);
    clock.set(limit.toNanos());
    queue.add(2);
    CompletableFuture<Void> room = queue.whenRoomFor(3, DIRECT);
    CompletableFuture<Void> empty = queue.whenDrainedTo(0, DIRECT);
    assertThat(room).isNotDone();
    clock.incrementAndGet();
    room.get();
    assertThat(empty).isNotDone();
    clock.addAndGet(limit.toNanos());
    empty.get();
    assertThat(expired).as("the timer thread runs no listener").isEmpty();
  }

  @Test
  void theSharedTimerThreadDoesNotWaitForTheLock() throws Exception {
    AtomicLong clock = new AtomicLong();
    ExpiringQueue<Integer> queue =
        ExpiringQueue.onClock(
            clock::get, 1, Duration.ofMillis(1), Duration.ofMillis(1), expired -> {});
    queue.add(1);
    CompletableFuture<Void> room = queue.whenRoomFor(2, DIRECT);
    queue.removeIf(
        element ->
            new CompletableFuture<Boolean>().completeOnTimeout(false, 20, MILLISECONDS).join());
    clock.set(SECONDS.toNanos(1));
    room.get();
  }

  @Test
  void anAlarmThatIsNoLongerNeededDoesNotKeepTheQueueAlive() {
    for (boolean cancel : List.of(true, false)) {
      ExpiringQueue<Integer> queue = ExpiringQueue.fixed(1, Duration.ofDays(1), expired -> {});
      queue.add(1);
      CompletableFuture<Void> room = queue.whenRoomFor(2, DIRECT);
      assertThat(cancel ? room.cancel(false) : queue.remove(1)).isTrue();
      Reference<?> reference = new WeakReference<>(queue);
      queue = null;
      awaitCollected(reference);
    }
  }

  @Test
  void aFutureThatIsAskedForUnderTheLockGoesToItsExecutorAfterwards() {
    BoundedDeque<Integer> deque = BoundedDeque.blocking(2);
    ManualExecutor executor = new ManualExecutor();
    List<CompletableFuture<?>> futures = new ArrayList<>();
    deque.add(1);
    deque.removeIf(
        element -> {
          futures.addAll(List.of(deque.whenReadable(executor), deque.whenRoomFor(2, executor)));
          assertThat(executor.size()).isZero();
          return false;
        });
    executor.runAll();
    assertThat(futures).hasSize(2).allMatch(Future::isDone);
  }
}
