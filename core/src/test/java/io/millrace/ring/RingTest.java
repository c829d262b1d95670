package io.millrace.ring;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.callable;
import static io.millrace.testing.Threads.inBackground;
import static io.millrace.testing.Threads.runInBackground;
import static io.millrace.testing.Threads.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.millrace.BoundedQueue;
import io.millrace.QueueClosedException;
import io.millrace.internal.ring.array.ArrayRing;
import io.millrace.internal.ring.array.Shape;
import io.millrace.internal.ring.chunked.ChunkedQueue;
import io.millrace.testing.Background;
import io.millrace.testing.Kind;
import io.millrace.testing.QueueModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the rings promise beyond the shared contract. */
class RingTest {
  @ParameterizedTest
  @ValueSource(longs = {(1L << 31) - 5, (1L << 32) - 5})
  void sequencesPassThirtyTwoBits(long origin) {
    for (int capacity : new int[] {1, 3, 8}) {
      List<RingQueue<Integer>> rings = new ArrayList<>();
      for (int chunkLength : new int[] {1, 2, 4, 256}) {
        rings.add(Rings.over(new ChunkedQueue<>(capacity, chunkLength, origin, () -> {})));
      }
      for (Shape shape : Shape.values()) {
        rings.add(Rings.over(new ArrayRing<>(shape, capacity, origin, () -> {})));
      }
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

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theSwapInsWaitUntimedAsTheJdksQueuesDo(boolean chunked) {
    RingQueue<Integer> ring = chunked ? RingQueue.lockFree(1) : RingQueue.mpmc(1);
    Background<Integer> consumer = inBackground(ring::take);
    awaitUntil(() -> consumer.thread().getState() == Thread.State.WAITING);
    Background<Object> producer = runInBackground(() -> ring.putAll(List.of(1, 2, 3)));
    assertThat(consumer.result()).isEqualTo(1);
    awaitUntil(() -> producer.thread().getState() == Thread.State.WAITING);
    ring.close();
  }

  /** A single consumer clears a slot before it moves the head. */
  @ParameterizedTest
  @EnumSource(names = {"SPSC", "MPSC", "SPMC", "MPMC", "LOCK_FREE"})
  void aCopyMadeDuringTrafficHoldsOnlyElements(Kind kind) {
    BoundedQueue<Integer> ring = kind.create(4, WaitStrategy.ADAPTIVE);
    ring.add(0);
    AtomicBoolean done = new AtomicBoolean();
    together(
        () -> {
          while (!done.get()) {
            ring.add(1);
            ring.remove();
          }
        },
        () -> {
          try {
            for (int copy = 0; copy < 300_000; copy++) {
              for (Object element : ring.toArray()) {
                assertEquals(Integer.class, element.getClass());
              }
            }
          } finally {
            done.set(true);
          }
        });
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
