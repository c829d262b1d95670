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
import java.util.Collection;
import java.util.Comparator;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class BoundedPriorityQueueTest {
  private static final Executable FAIL = () -> Integer.parseInt("no number");

  private final BoundedPriorityQueue<Integer> meddled =
      BoundedPriorityQueue.orderedBy(9, this::meddleAndCompare);
  private Executable onNextComparison;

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
  void aFilterCanRemoveElementsThatCanNoLongerBeCompared() {
    BoundedPriorityQueue<Integer[]> queue =
        BoundedPriorityQueue.orderedBy(100, Comparator.comparing(job -> job[0]));
    List<Integer[]> jobs = new Random(1).ints(100, 0, 9).mapToObj(n -> new Integer[] {n}).toList();
    queue.addAll(jobs);
    jobs.subList(0, 10).forEach(job -> job[0] = null);
    assertThat(queue.removeAll(jobs.subList(0, 5))).isTrue();
    assertThat(queue.remove(jobs.get(5))).isTrue();
    assertThat(queue.size()).isEqualTo(94);
    assertThat(queue.removeIf(job -> job[0] == null)).isTrue();
    for (Integer[] job : jobs.stream().skip(10).sorted(queue.comparator()).toList()) {
      assertThat(queue.poll()).isSameAs(job);
    }
    assertThat(queue).isEmpty();
  }

  @Test
  void aPriorityThatWasChangedInPlaceIsPutRightByItsHandle() {
    BoundedPriorityQueue<int[]> queue =
        BoundedPriorityQueue.orderedBy(2_000, Comparator.comparingInt(job -> job[0]));
    Random random = new Random(1);
    List<Handle<int[]>> handles =
        random.ints(2_000, 0, 500).mapToObj(n -> queue.offerTracked(new int[] {n})).toList();
    for (int step = 0; step < 20_000; step++) {
      Handle<int[]> handle = handles.get(random.nextInt(handles.size()));
      handle.element()[0] += random.nextInt(-1 << step % 9, 1 << step % 9);
      handle.update(handle.element());
    }
    assertThat(Stream.generate(queue::poll).limit(2_000).map(job -> job[0])).isSorted();
  }

  @Test
  void aFilterThatUpdatesAHandleIsNoticed() {
    BoundedPriorityQueue<Integer> queue = BoundedPriorityQueue.naturalOrder(4);
    Handle<Integer> handle = queue.offerTracked(4);
    queue.addAll(List.of(1, 2, 3));
    assertThrows(
        ConcurrentModificationException.class,
        () -> queue.removeIf(element -> element == 4 ? !handle.update(0) : element == 1));
    assertThat(queue).containsExactly(0, 1, 2, 3);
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
  void aComparatorCannotChangeTheQueueOrWaitOnIt() {
    Handle<Integer> handle = meddled.offerTracked(0);
    meddled.addAll(List.of(1, 2, 3, 4, 5, 6));
    List<Executable> comparing =
        List.of(
            () -> meddled.add(-1), () -> meddled.putAll(List.of(-1, -2)), () -> handle.update(9));
    List<Executable> removing =
        List.of(
            meddled::poll,
            meddled::pollLast,
            () -> meddled.remove(3),
            () -> meddled.removeIf(element -> true),
            () -> meddled.drainTo(new ArrayList<>()),
            handle::remove,
            meddled::clear);
    for (Executable outer : comparing) {
      for (Executable inner : Stream.concat(comparing.stream(), removing.stream()).toList()) {
        onNextComparison = inner;
        assertThrows(ConcurrentModificationException.class, outer);
        assertThat(meddled).containsExactly(0, 1, 2, 3, 4, 5, 6);
      }
    }
    meddled.addAll(List.of(7, 8));
    onNextComparison = () -> meddled.put(9);
    assertThrows(ConcurrentModificationException.class, () -> meddled.addEvicting(-1));
    assertThat(Stream.generate(meddled::poll).limit(9)).containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8);
  }

  @Test
  void aComparatorThatReadsTheQueueSeesItWhole() {
    meddled.addAll(List.of(3, 1, 2, 5, 4));
    List<String> seen = new ArrayList<>();
    onNextComparison = () -> seen.add(meddled.peek() + " " + meddled.peekLast() + " " + meddled);
    meddled.add(0);
    assertThat(seen).containsExactly("1 5 [1, 2, 3, 4, 5]");
  }

  @Test
  void aRefusedElementStaysEvenIfTheComparatorThenFails() {
    Handle<Integer> handle = meddled.offerTracked(3);
    refuseWhileTheComparatorFails();
    assertThat(handle.isQueued()).isTrue();
    onNextComparison = FAIL;
    assertThrows(NumberFormatException.class, meddled::poll);
    assertThat(Stream.generate(meddled::poll).limit(5)).containsExactly(1, 2, 3, 4, 5);
  }

  @Test
  void aFilterThatLetsTheQueueFinishSortingRemovesNoWrongElement() {
    meddled.add(3);
    refuseWhileTheComparatorFails();
    onNextComparison = FAIL;
    assertThrows(
        ConcurrentModificationException.class,
        () -> meddled.removeIf(element -> meddled.peek() != null && element == 3));
    assertThat(meddled).containsExactly(1, 2, 3, 4, 5);
  }

  /** Leaves the queue's only element, 3, ahead of the 1 and 2 that the sink added. */
  private void refuseWhileTheComparatorFails() {
    Collection<Integer> sink =
        UserCode.sink(
            element -> {
              meddled.addAll(List.of(5, 2, 1, 4));
              onNextComparison = FAIL;
              throw new ArithmeticException();
            });
    assertThrows(ArithmeticException.class, () -> meddled.drainTo(sink));
  }

  private int meddleAndCompare(Integer left, Integer right) {
    Executable meddling = onNextComparison;
    onNextComparison = null;
    try {
      if (meddling != null) {
        meddling.execute();
      }
    } catch (RuntimeException unchecked) {
      throw unchecked;
    } catch (Throwable other) {
      throw new AssertionError(other);
    }
    return left.compareTo(right);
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
