package io.millrace.locking;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.inBackground;
import static io.millrace.testing.Threads.runInBackground;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.millrace.QueueClosedException;
import io.millrace.locking.BoundedPriorityQueue.Handle;
import io.millrace.testing.Background;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BoundedPriorityQueueTest {
  @Test
  void addEvictingKeepsTheLeastAndCountsTheRest() {
    BoundedPriorityQueue<Integer> queue = BoundedPriorityQueue.naturalOrder(3);
    assertThat(Stream.of(5, 1, 4, 9, 2).map(queue::addEvicting))
        .containsExactly(null, null, null, 9, 5);
    assertThat(queue).hasToString("[1, 2, 4]");
    assertThat(queue.stats().toString()).startsWith("size=3/3 enqueued=5 dequeued=0 evicted=2");
  }

  @Test
  void aHandleFreesCapacityForAWaitingProducer() {
    BoundedPriorityQueue<Integer> queue = BoundedPriorityQueue.naturalOrder(1);
    Handle<Integer> handle = queue.offerTracked(1);
    assertThat(queue.offerTracked(2)).isNull();
    Background<Object> producer = runInBackground(() -> queue.put(3));
    awaitUntil(producer::isParked);
    assertThat(handle.remove()).isTrue();
    producer.result();
    assertThat(queue).containsExactly(3);
    assertThat(queue.stats().toString()).contains("enqueued=2 dequeued=1 evicted=0 rejected=1");
  }

  @Test
  void aTrackedOfferWakesAConsumer() {
    BoundedPriorityQueue<Integer> queue = BoundedPriorityQueue.naturalOrder(1);
    Background<Integer> consumer = inBackground(queue::take);
    awaitUntil(consumer::isParked);
    Handle<Integer> handle = queue.offerTracked(1);
    assertThat(consumer.result()).isEqualTo(1);
    assertThat(handle.isQueued()).isFalse();
  }

  @Test
  @SuppressWarnings("ModifyingCollectionWithItself")
  void aClosedQueueRefusesInsertsButHandlesStillWork() {
    BoundedPriorityQueue<Integer> queue = BoundedPriorityQueue.naturalOrder(4);
    Handle<Integer> handle = queue.offerTracked(1);
    assertThrows(NullPointerException.class, () -> handle.update(null));
    assertThrows(NullPointerException.class, () -> queue.offerTracked(null));
    assertThrows(IllegalArgumentException.class, () -> queue.addAll(queue));
    queue.close();
    assertThat(queue.offerTracked(2)).isNull();
    assertThrows(QueueClosedException.class, () -> queue.addEvicting(2));
    assertThat(handle.update(7)).isTrue();
    assertThat(queue).containsExactly(7);
  }

  @Test
  void anElementThatCannotBeComparedIsRefusedEvenAsTheFirst() {
    BoundedPriorityQueue<Object> queue =
        BoundedPriorityQueue.orderedBy(4, Comparator.comparing(String.class::cast));
    assertThrows(ClassCastException.class, () -> queue.add(1));
    assertThat(queue).isEmpty();
  }

  @Test
  void operationsTakeLogarithmicallyManyComparisons() {
    AtomicInteger comparisons = new AtomicInteger();
    BoundedPriorityQueue<Integer> queue =
        BoundedPriorityQueue.orderedBy(
            1 << 14,
            (a, b) -> {
              comparisons.incrementAndGet();
              return a.compareTo(b);
            });
    List<Handle<Integer>> handles =
        new Random(1).ints(1 << 14).mapToObj(queue::offerTracked).toList();
    List<Runnable> operations =
        List.of(
            queue::poll,
            queue::pollLast,
            () -> queue.add(Integer.MIN_VALUE),
            () -> handles.get(5).update(Integer.MAX_VALUE),
            handles.get(9)::remove);
    for (Runnable operation : operations) {
      comparisons.set(0);
      operation.run();
      assertThat(comparisons.get()).isBetween(1, 4 * 14);
    }
  }
}
