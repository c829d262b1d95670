package io.millrace.ring;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.callable;
import static io.millrace.testing.Threads.inBackground;
import static io.millrace.testing.Threads.runInBackground;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.millrace.QueueClosedException;
import io.millrace.testing.Background;
import io.millrace.testing.QueueModel;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the rings promise beyond the shared contract. */
class RingTest {
  private static final WaitStrategy WAIT = WaitStrategy.ADAPTIVE;

  @ParameterizedTest
  @ValueSource(longs = {(1L << 31) - 5, (1L << 32) - 5})
  void sequencesPassThirtyTwoBits(long origin) {
    for (int capacity : new int[] {1, 3, 8}) {
      List<RingQueue<Integer>> rings =
          new ArrayList<>(List.of(new LockFreeRing<>(capacity, WAIT, origin)));
      EnumSet.allOf(Shape.class)
          .forEach(shape -> rings.add(new ArrayRing<>(shape, capacity, WAIT, origin)));
      for (RingQueue<Integer> ring : rings) {
        QueueModel.check(ring, origin + capacity, 300);
        assertThat(ring.stats().enqueued()).isBetween(6L, 3_000L);
      }
    }
  }

  @Test
  void aSecondThreadInASingleSideIsToldWhatToUse() {
    Map<RingQueue<Integer>, String> oneProducer =
        Map.of(RingQueue.spsc(1), "mpsc", RingQueue.spmc(1), "mpmc");
    oneProducer.forEach(
        (ring, better) -> {
          ring.add(1);
          assertRefusedBeside(
              ring,
              callable(() -> ring.put(2)),
              "producer: use RingQueue." + better,
              List.of(() -> ring.offer(3), () -> ring.put(3), () -> ring.offerAll(List.of(3))));
        });
    Map<RingQueue<Integer>, String> oneConsumer =
        Map.of(RingQueue.spsc(1), "spmc", RingQueue.mpsc(1), "mpmc");
    oneConsumer.forEach(
        (ring, better) ->
            assertRefusedBeside(
                ring,
                ring::take,
                "consumer: use RingQueue." + better,
                List.of(
                    ring::poll,
                    ring::take,
                    () -> ring.remove(1),
                    () -> ring.removeIf(element -> true))));
  }

  @Test
  void aSingleRoleMayPassFromThreadToThread() {
    RingQueue<Integer> ring = RingQueue.spsc(4);
    Callable<Object> useEveryWay =
        () -> {
          ring.putAll(List.of(1, 2, 3));
          ring.put(4);
          ring.remove(2);
          ring.removeIf(element -> element == 3);
          ring.offer(5);
          List<Integer> got = new ArrayList<>(List.of(ring.take(), ring.poll()));
          ring.drainTo(got);
          return got;
        };
    for (int thread = 0; thread < 2; thread++) {
      assertThat(inBackground(useEveryWay).result()).isEqualTo(List.of(1, 4, 5));
    }
  }

  @Test
  void theSwapInWaitsUntimedAsTheJdksQueuesDo() {
    RingQueue<Integer> ring = RingQueue.mpmc(1);
    Background<Integer> consumer = inBackground(ring::take);
    awaitUntil(() -> consumer.thread().getState() == Thread.State.WAITING);
    Background<Object> producer = runInBackground(() -> ring.putAll(List.of(1, 2, 3)));
    assertThat(consumer.result()).isEqualTo(1);
    awaitUntil(() -> producer.thread().getState() == Thread.State.WAITING);
    ring.close();
  }

  @Test
  void aWaiterWhomASingleSideFailedToWakeWakesItself() {
    RingQueue<Integer> ring = RingQueue.spsc(1);
    Background<Integer> consumer = inBackground(ring::take);
    awaitUntil(consumer::isParked);
    ring.tryOffer(1); // Inserts, and wakes nobody.
    assertThat(consumer.result()).isEqualTo(1);
  }

  @Test
  void aStalledProducerIsWaitedForAndNotMistakenForEmptiness() {
    RingQueue<Integer> ring = RingQueue.mpmc(4);
    ring.tail.compareAndSet(0, 1); // The claim of a producer that then lost its CPU.
    ring.add(2);
    Background<Integer> peek = inBackground(ring::peek);
    Background<String> copy = inBackground(ring::toString);
    awaitUntil(peek::isParked);
    awaitUntil(copy::isParked);
    ring.replaceAt(0, 1);
    assertThat(List.of(peek.result(), copy.result())).containsExactly(1, "[1, 2]");

    ring.clear();
    ring.tail.compareAndSet(2, 3);
    Background<Integer> poll = inBackground(ring::poll);
    awaitUntil(poll::isParked);
    ring.replaceAt(2, 3);
    assertThat(poll.result()).isEqualTo(3);
  }

  @Test
  void aStalledConsumerIsWaitedForAndNotMistakenForFullness() {
    RingQueue<Integer> ring = RingQueue.mpmc(1);
    ring.add(1);
    ring.head.compareAndSet(0, 1); // The claim of a consumer that then lost its CPU.
    Background<Integer> offerAll = inBackground(() -> ring.offerAll(List.of(2, 3)));
    awaitUntil(offerAll::isParked);
    ring.replaceAt(0, null);
    assertThat(offerAll.result()).isEqualTo(1);
    assertThat(ring).containsExactly(2);
  }

  @Test
  void anIteratorThatAConsumerOvertookWhileItCopiedRemovesTheRightElement() {
    RingQueue<Integer> ring = RingQueue.mpmc(4);
    ring.add(0);
    ring.tail.compareAndSet(1, 2); // A stalled producer, who holds the copy up.
    ring.add(2);
    Background<Iterator<Integer>> copy = inBackground(ring::iterator);
    awaitUntil(copy::isParked);
    ring.poll();
    ring.replaceAt(1, 1);
    Iterator<Integer> iterator = copy.result();
    assertThat(iterator.next()).isEqualTo(1);
    iterator.remove();
    assertThat(ring).containsExactly(2);
  }

  @Test
  void aBatchClaimsOneRangeAndStopsAtAStalledSlot() {
    RingQueue<Integer> ring = RingQueue.mpmc(8);
    List<Integer> sink = new ArrayList<>();
    assertThat(ring.tryOfferRange(new Integer[] {9, 0, 1, 2}, 1)).isEqualTo(3);
    ring.tail.compareAndSet(3, 4); // A stalled producer.
    ring.add(4);
    assertThat(ring.tryPollRange(sink, 8)).isEqualTo(3);
    assertThat(sink).containsExactly(0, 1, 2);

    ring.replaceAt(3, 3);
    ring.head.compareAndSet(3, 4); // A stalled consumer, whose slot is that of sequence 11.
    assertThat(ring.tryOfferRange(new Integer[] {5, 6, 7, 8, 9, 10, 11}, 0)).isEqualTo(6);
  }

  /** A rival can fail any claim. If each cost a look at all that is left, putAll were quadratic. */
  @Test
  void aClaimCoversABoundedRangeHoweverLongTheBatch() {
    RingQueue<Integer> ring = RingQueue.mpmc(100_000);
    Integer[] batch = IntStream.range(0, 50_000).boxed().toArray(Integer[]::new);
    assertThat(ring.tryOfferRange(batch, 0)).isEqualTo(256);
    assertThat(ring.offerAll(List.of(batch))).isEqualTo(50_000);
    assertThat(ring.tryPollRange(new ArrayList<>(), 50_000)).isEqualTo(256);
    assertThat(ring.drainTo(new ArrayList<>())).isEqualTo(50_000);
  }

  @Test
  void aTimedCallOutlastsAStalledThreadButNotForEver() throws Exception {
    RingQueue<Integer> ring = RingQueue.mpmc(4);
    ring.tail.compareAndSet(0, 1);
    long start = System.nanoTime();
    assertThat(ring.poll(1, MILLISECONDS)).isNull();
    assertThat(System.nanoTime() - start).isGreaterThan(SECONDS.toNanos(1));
  }

  @Test
  void aSlowPredicateHoldsUpNobody() {
    RingQueue<Integer> ring = RingQueue.mpmc(4);
    ring.addAll(List.of(1, 2, 3));
    boolean removed =
        ring.removeIf(
            element -> element == 1 ? inBackground(ring::poll).result() == 1 : element == 3);
    assertThat(removed).isTrue();
    assertThat(ring).containsExactly(2);
  }

  @Test
  @SuppressWarnings("ModifyingCollectionWithItself")
  void aRingRefusesToAddItselfAndANullStrategy() {
    RingQueue<Integer> ring = RingQueue.lockFree(4);
    assertThatIllegalArgumentException().isThrownBy(() -> ring.addAll(ring));
    assertThatNullPointerException().isThrownBy(() -> RingQueue.mpmc(1, null)).withMessage("wait");
  }

  private static void assertRefusedBeside(
      RingQueue<Integer> ring,
      Callable<?> blockingCall,
      String advice,
      List<Executable> intruders) {
    Background<?> occupant = inBackground(blockingCall);
    awaitUntil(occupant::isParked);
    intruders.forEach(
        call -> assertThat(assertThrows(AssertionError.class, call)).hasMessageContaining(advice));
    ring.close();
    assertThat(occupant.failure()).isInstanceOf(QueueClosedException.class);
  }
}
