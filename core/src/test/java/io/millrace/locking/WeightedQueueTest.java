package io.millrace.locking;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.inBackground;
import static io.millrace.testing.Threads.runInBackground;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.millrace.testing.Background;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Unless a test says otherwise, an element weighs its own value. */
class WeightedQueueTest {
  private static final Duration AGES = Duration.ofDays(1);

  private final List<Integer> dropped = new ArrayList<>();
  private final List<Integer> batch = new ArrayList<>();
  private final WeightedQueue<Integer> queue = WeightedQueue.blocking(8, 10, Integer::intValue);

  @Test
  void theLastElementInMayOvershoot() {
    assertThat(queue.offerAll(List.of(4, 5, 100, 0))).isEqualTo(3);
    assertThat(List.of(queue.weight(), queue.maxWeight())).containsExactly(109L, 10L);
    assertThat(queue.remainingCapacity()).isZero();
    assertThat(queue.offer(0)).isFalse();
    assertThatIllegalStateException().isThrownBy(() -> queue.add(0)).withMessageContaining("10");
    assertThat(queue.stats().rejected()).isEqualTo(1);
  }

  @Test
  void oneHeavyRemovalLetsInEveryProducerThatFits() {
    queue.add(10);
    List<Background<Object>> producers =
        Stream.of(1, 2, 3).map(light -> runInBackground(() -> queue.put(light))).toList();
    awaitUntil(() -> queue.stats().producerWaits() == 3);
    queue.poll();
    producers.forEach(Background::result);
    assertThat(queue.weight()).isEqualTo(6);
  }

  @Test
  void weightsAddUpPastAnInt() {
    WeightedQueue<Integer> huge = WeightedQueue.blocking(8, Long.MAX_VALUE, Integer::intValue);
    huge.addAll(List.of(Integer.MAX_VALUE, Integer.MAX_VALUE, 2));
    assertThat(huge.weight()).isEqualTo(1L << 32);
  }

  @Test
  void anElementIsWeighedOnceWithTheLockFreeEvenIfItWaits() throws Exception {
    List<WeightedQueue<Integer>> self = new ArrayList<>();
    List<Integer> weighed = new ArrayList<>();
    ToIntFunction<Integer> weigher =
        element -> {
          inBackground(self.get(0)::size).result();
          weighed.add(element);
          return 1;
        };
    self.add(WeightedQueue.blocking(8, 1, weigher));
    Background<Object> producer = runInBackground(() -> self.get(0).putAll(List.of(1, 2, 3)));
    for (int expected = 1; expected <= 3; expected++) {
      assertThat(self.get(0).take()).isEqualTo(expected);
    }
    producer.result();
    self.get(0).put(4);
    assertThat(weighed).containsExactly(1, 2, 3, 4);
  }

  @Test
  void anElementThatChangesFreesWhatItTook() {
    WeightedQueue<StringBuilder> texts = WeightedQueue.blocking(8, 10, StringBuilder::length);
    texts.add(new StringBuilder("abc"));
    texts.element().append("defg");
    assertThat(texts.weight()).isEqualTo(3);
    texts.remove();
    assertThat(texts.weight()).isZero();
  }

  @Test
  void aBadWeightOrAFailingWeigherChangesNothing() {
    ToIntFunction<Integer> weigher = element -> 7 / element;
    for (WeightedQueue<Integer> tested :
        List.of(
            WeightedQueue.blocking(8, 10, weigher),
            WeightedQueue.evicting(1, 10, weigher, dropped::add))) {
      tested.add(7);
      for (Executable insert : insertsOf(tested, -1)) {
        assertThat(assertThrows(IllegalArgumentException.class, insert)).hasMessageEndingWith("-7");
      }
      insertsOf(tested, 0).forEach(insert -> assertThrows(ArithmeticException.class, insert));
      assertThat(tested).containsExactly(7);
      assertThat(List.of(tested.weight(), tested.stats().enqueued())).containsOnly(1L);
    }
    assertThat(dropped).isEmpty();
  }

  @Test
  @SuppressWarnings("ModifyingCollectionWithItself")
  void aBadArgumentIsNamed() {
    queue.add(1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> WeightedQueue.blocking(1, 0, String::length))
        .withMessage("maxWeight must be at least 1, but is 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> queue.takeBatch(batch, 1, -5, AGES))
        .withMessage("maxBatchWeight must be at least 1, but is -5");
    assertThrows(IllegalArgumentException.class, () -> queue.addAll(queue));
    assertThrows(NullPointerException.class, () -> WeightedQueue.blocking(1, 1, null));
    assertThrows(
        NullPointerException.class, () -> WeightedQueue.evicting(1, 1, String::length, null));
    assertThat(queue).containsExactly(1);
  }

  @Test
  void evictionKeepsTheNewestHoweverHeavy() {
    WeightedQueue<Integer> newest = WeightedQueue.evicting(8, 10, Integer::intValue, dropped::add);
    newest.addAll(List.of(1, 2, 3, 4));
    assertThat(dropped).isEmpty();
    newest.add(99);
    assertThat(newest).containsExactly(99);
    newest.add(0);
    assertThat(dropped).containsExactly(1, 2, 3, 4, 99);
  }

  @Test
  void aBatchThatCanTakeNoMoreWeightDoesNotLinger() throws Exception {
    queue.addAll(List.of(2, 3, 0, 1, 20));
    assertThat(queue.takeBatch(batch, 9, 5, AGES)).isEqualTo(3);
    assertThat(queue.takeBatch(batch, 9, 5, AGES)).isEqualTo(1);
    assertThat(queue.takeBatch(batch, 9, 5, AGES)).as("oversize").isEqualTo(1);
    queue.add(5);
    assertThat(queue.takeBatch(batch, 9, 5, AGES)).as("exactly full").isEqualTo(1);
    assertThat(batch).containsExactly(2, 3, 0, 1, 20, 5);
  }

  @Test
  void anElementTooHeavyForALingeringBatchEndsItAndGoesToTheNextConsumer() {
    queue.add(3);
    Background<Integer> lingering = inBackground(() -> queue.takeBatch(batch, 9, 5, AGES));
    awaitUntil(() -> queue.stats().consumerWaits() == 1);
    Background<Integer> next = inBackground(queue::take);
    awaitUntil(() -> queue.stats().consumerWaits() == 2);
    queue.add(4);
    assertThat(List.of(lingering.result(), next.result())).containsExactly(1, 4);
  }

  /** On the module path, reflection can call only what a public class declares. */
  @Test
  void everyPublicMethodOfALockingQueueIsDeclaredByAPublicType() {
    assertThat(
            Stream.<Class<?>>of(WeightedQueue.class, BoundedDeque.class, BoundedPriorityQueue.class)
                .flatMap(type -> Stream.of(type.getMethods()))
                .map(Method::getDeclaringClass))
        .allMatch(type -> Modifier.isPublic(type.getModifiers()));
  }

  private static List<Executable> insertsOf(WeightedQueue<Integer> queue, int element) {
    return List.of(
        () -> queue.add(element),
        () -> queue.offer(element),
        () -> queue.offer(element, 1, SECONDS),
        () -> queue.put(element),
        () -> queue.addAll(List.of(7, element)),
        () -> queue.offerAll(List.of(7, element)),
        () -> queue.putAll(List.of(7, element)));
  }
}
