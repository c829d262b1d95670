package io.millrace.internal.ring.array;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.inBackground;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.ring.RingQueue;
import io.millrace.ring.Rings;
import io.millrace.testing.Background;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Stops threads half-way through the steps of an array ring, by making those steps by hand. */
class ArrayRingTest {
  private ArrayRing<Integer> array;

  @Test
  void aStalledProducerIsWaitedForAndNotMistakenForEmptiness() {
    RingQueue<Integer> ring = ring(Shape.MPMC, 4);
    array.tail().compareAndSet(0, 1); // The claim of a producer that then lost its CPU.
    ring.add(2);
    Background<Integer> peek = inBackground(ring::peek);
    Background<String> copy = inBackground(ring::toString);
    awaitUntil(peek::isParked);
    awaitUntil(copy::isParked);
    array.head().setSlotRelease(0, 1);
    assertThat(List.of(peek.result(), copy.result())).containsExactly(1, "[1, 2]");

    ring.clear();
    array.tail().compareAndSet(2, 3);
    Background<Integer> poll = inBackground(ring::poll);
    awaitUntil(poll::isParked);
    array.head().setSlotRelease(2, 3);
    assertThat(poll.result()).isEqualTo(3);
  }

  @Test
  void aStalledConsumerIsWaitedForAndNotMistakenForFullness() {
    RingQueue<Integer> ring = ring(Shape.MPMC, 1);
    ring.add(1);
    array.head().compareAndSet(0, 1); // The claim of a consumer that then lost its CPU.
    Background<Integer> offerAll = inBackground(() -> ring.offerAll(List.of(2, 3)));
    awaitUntil(offerAll::isParked);
    array.head().setSlotRelease(0, null);
    assertThat(offerAll.result()).isEqualTo(1);
    assertThat(ring).containsExactly(2);
  }

  @Test
  void anIteratorThatAConsumerOvertookWhileItCopiedRemovesTheRightElement() {
    RingQueue<Integer> ring = ring(Shape.MPMC, 4);
    ring.add(0);
    array.tail().compareAndSet(1, 2); // A stalled producer, who holds the copy up.
    ring.add(2);
    Background<Iterator<Integer>> copy = inBackground(ring::iterator);
    awaitUntil(copy::isParked);
    ring.poll();
    array.head().setSlotRelease(1, 1);
    Iterator<Integer> iterator = copy.result();
    assertThat(iterator.next()).isEqualTo(1);
    iterator.remove();
    assertThat(ring).containsExactly(2);
  }

  @Test
  void aBatchClaimsOneRangeAndStopsAtAStalledSlot() {
    RingQueue<Integer> ring = ring(Shape.MPMC, 8);
    List<Integer> destination = new ArrayList<>();
    assertThat(array.tryOfferRange(new Integer[] {9, 0, 1, 2}, 1)).isEqualTo(3);
    array.tail().compareAndSet(3, 4); // A stalled producer.
    ring.add(4);
    assertThat(array.tryPollRange(destination, 8)).isEqualTo(3);
    assertThat(destination).containsExactly(0, 1, 2);

    array.head().setSlotRelease(3, 3);
    array.head().compareAndSet(3, 4); // A stalled consumer, whose slot is that of sequence 11.
    assertThat(array.tryOfferRange(new Integer[] {5, 6, 7, 8, 9, 10, 11}, 0)).isEqualTo(6);
  }

  /** A rival can fail any claim. If each cost a look at all that is left, putAll were quadratic. */
  @Test
  void aClaimCoversABoundedRangeHoweverLongTheBatch() {
    RingQueue<Integer> ring = ring(Shape.MPMC, 100_000);
    Integer[] batch = IntStream.range(0, 50_000).boxed().toArray(Integer[]::new);
    assertThat(array.tryOfferRange(batch, 0)).isEqualTo(256);
    assertThat(ring.offerAll(List.of(batch))).isEqualTo(50_000);
    assertThat(array.tryPollRange(new ArrayList<>(), 50_000)).isEqualTo(256);
    assertThat(ring.drainTo(new ArrayList<>())).isEqualTo(50_000);
  }

  @Test
  void aTimedCallOutlastsAStalledThreadButNotForEver() throws Exception {
    RingQueue<Integer> ring = ring(Shape.MPMC, 4);
    array.tail().compareAndSet(0, 1);
    long start = System.nanoTime();
    assertThat(ring.poll(1, MILLISECONDS)).isNull();
    assertThat(System.nanoTime() - start).isGreaterThan(SECONDS.toNanos(1));
  }

  @Test
  void aSingleProducerFindsRoomWithoutTheHeadAndNoMoreThanThereIs() {
    RingQueue<Integer> ring = ring(Shape.SPSC, 100);
    IntStream.range(0, 100).forEach(ring::add);
    assertThat(ring.offer(100)).isFalse();
    for (int sequence = 0; sequence <= 25; sequence++) { // Polls that the head does not show.
      array.head().setSlotRelease(sequence, null);
    }
    assertThat(IntStream.range(100, 200).filter(ring::offer).count()).isEqualTo(25);
  }

  /** Using that room would show an onlooker the next lap, and waiting would not be wait-free. */
  @Test
  void aSingleProducerIsRefusedWhileTheOnlyPollIsHalfDone() {
    RingQueue<Integer> ring = ring(Shape.SPSC, 8);
    IntStream.range(0, 8).forEach(ring::add);
    array.head().setSlotRelease(0, null);
    assertThat(ring.offer(8)).isFalse();
    array.head().setRelease(1);
    assertThat(List.of(ring.offer(8), ring.offer(9))).containsExactly(true, false);
  }

  @Test
  void anOnlookerIsNotMisledByAProducerThatFollowsABatchClosely() {
    RingQueue<Integer> ring = ring(Shape.SPSC, 8);
    IntStream.range(0, 8).forEach(ring::add);
    List<Integer> peeked = new ArrayList<>();
    List<Integer> otherThreads =
        new AbstractList<>() {
          @Override
          public boolean add(Integer leaving) {
            ring.offer(100 + leaving);
            return peeked.add(ring.peek());
          }

          @Override
          public Integer get(int index) {
            return peeked.get(index);
          }

          @Override
          public int size() {
            return peeked.size();
          }
        };
    assertThat(array.tryPollRange(otherThreads, 6)).isEqualTo(6);
    assertThat(peeked).containsExactly(0, 1, 2, 3, 4, 5);
  }

  private RingQueue<Integer> ring(Shape shape, int capacity) {
    array = new ArrayRing<>(shape, capacity, 0, () -> {});
    return Rings.over(array);
  }
}
