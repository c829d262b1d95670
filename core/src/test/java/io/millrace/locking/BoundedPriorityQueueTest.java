package io.millrace.locking;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.inBackground;
import static io.millrace.testing.Threads.runInBackground;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.millrace.QueueClosedException;
import io.millrace.locking.BoundedPriorityQueue.Handle;
import io.millrace.testing.Background;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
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
    Handle<Object> only = queue.offerTracked("one");
    assertThrows(ClassCastException.class, () -> only.update(1));
    assertThat(queue).containsExactly("one");
  }

  @Test
  void tellsItsComparator() {
    assertThat(BoundedPriorityQueue.orderedBy(1, String.CASE_INSENSITIVE_ORDER).comparator())
        .isSameAs(String.CASE_INSENSITIVE_ORDER);
    assertThat(BoundedPriorityQueue.<String>naturalOrder(1).comparator())
        .isSameAs(Comparator.naturalOrder());
  }

  @Test
  void aFilterVisitsInServingOrder() {
    BoundedPriorityQueue<Integer> queue = BoundedPriorityQueue.naturalOrder(100);
    new Random(1).ints(100).forEach(queue::add);
    List<Integer> visited = new ArrayList<>();
    queue.removeIf(element -> !visited.add(element));
    assertThat(visited).hasSize(100).isSorted();
  }

  @Test
  void anIteratorDoesNotRemoveWhatAHandleUpdated() {
    BoundedPriorityQueue<Integer> queue = BoundedPriorityQueue.naturalOrder(4);
    List<Handle<Integer>> handles = Stream.of(1, 2, 3).map(queue::offerTracked).toList();
    Iterator<Integer> iterator = queue.iterator();
    for (Handle<Integer> handle : handles.subList(0, 2)) {
      handle.update(iterator.next() + 10);
      iterator.remove();
    }
    iterator.next();
    iterator.remove();
    assertThat(queue).containsExactly(11, 12);
    assertThat(handles).map(Handle::isQueued).containsExactly(true, true, false);
  }

  @Test
  void anIteratorThatHasRemovedManyStillSparesWhatWasUpdated() {
    BoundedPriorityQueue<Integer> queue = BoundedPriorityQueue.naturalOrder(100);
    List<Handle<Integer>> handles = IntStream.range(0, 100).mapToObj(queue::offerTracked).toList();
    for (Iterator<Integer> iterator = queue.iterator(); iterator.hasNext(); ) {
      int element = iterator.next();
      if (element % 25 == 0) {
        handles.get(element).update(element);
      }
      iterator.remove();
    }
    assertThat(queue).containsExactly(0, 25, 50, 75);
  }

  @Test
  void insertsTakeLogarithmicallyManyComparisonsAndRemovalsNone() {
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
    assertThat(comparisons.get()).isLessThan(2 * 14 * queue.size());
    List<Runnable> inserts =
        List.of(
            () -> queue.addEvicting(Integer.MIN_VALUE),
            () -> queue.addEvicting(0),
            () -> handles.get(5).update(Integer.MAX_VALUE));
    for (Runnable insert : inserts) {
      comparisons.set(0);
      insert.run();
      assertThat(comparisons.get()).isBetween(1, 4 * 14);
    }

    comparisons.set(0);
    Iterator<Integer> iterator = queue.iterator();
    queue.poll();
    queue.pollLast();
    handles.get(9).remove();
    queue.remove(queue.peekLast());
    while (iterator.hasNext()) {
      iterator.next();
      iterator.remove();
    }
    assertThat(comparisons).hasValue(0);
    assertThat(queue).isEmpty();
  }
}
