package io.millrace.routing;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.QueueClosedException;
import io.millrace.Receiver;
import io.millrace.internal.util.stats.Stats;
import io.millrace.routing.Broadcast.Subscription;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What one thread can see of a broadcast. */
class BroadcastTest {
  private final Broadcast<Integer> broadcast = Broadcast.withCapacity(3);

  static <E> List<E> drain(Receiver<E> receiver) {
    List<E> all = new ArrayList<>();
    receiver.drainTo(all, Integer.MAX_VALUE);
    return all;
  }

  static List<Integer> numbers(int from, int end) {
    return IntStream.range(from, end).boxed().toList();
  }

  private void publish(Integer... elements) {
    assertThat(elements).allMatch(broadcast::offer);
  }

  @Test
  void eachSubscriptionGetsWhatIsInsertedAfterItWasMade() {
    publish(0);
    Subscription<Integer> early = broadcast.subscribe();
    publish(1);
    Subscription<Integer> late = broadcast.subscribeEvicting();
    publish(2, 3);
    assertThat(drain(early)).containsExactly(1, 2, 3);
    assertThat(drain(late)).containsExactly(2, 3);
    assertThat(broadcast.subscribers()).isEqualTo(2);
  }

  @Test
  void withNoSubscriberItIsNeverFull() throws InterruptedException {
    for (int i = 0; i < 10; i++) {
      broadcast.put(i);
      publish(i);
    }
    assertThat(broadcast.subscribe().poll()).isNull();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 255, 256, 257, 1000})
  void theCapacityIsExactAtEveryOffset(int capacity) {
    Broadcast<Integer> sized = Broadcast.withCapacity(capacity);
    Subscription<Integer> holding = sized.subscribe();
    Subscription<Integer> evicting = sized.subscribeEvicting();
    assertThat(numbers(0, capacity)).allMatch(sized::offer);
    for (int i = 0; i < 600; i++) {
      assertThat(sized.offer(-1)).isFalse();
      assertThat(holding.poll()).isEqualTo(i);
      assertThat(sized.offer(capacity + i)).isTrue();
    }
    assertThat(sized.capacity()).isEqualTo(capacity);
    assertThat(drain(evicting)).isEqualTo(drain(holding)).isEqualTo(numbers(600, 600 + capacity));
    assertThat(evicting.stats().evicted()).isEqualTo(600);
  }

  @Test
  void theGreatestCapacityTakesNoMemoryInAdvance() {
    Broadcast<Integer> huge = Broadcast.withCapacity(Integer.MAX_VALUE);
    List<Subscription<Integer>> both = List.of(huge.subscribe(), huge.subscribeEvicting());
    assertThat(numbers(0, 1000)).allMatch(huge::offer);
    assertThat(both).allSatisfy(each -> assertThat(drain(each)).isEqualTo(numbers(0, 1000)));
  }

  @Test
  void aRefusedInsertReachesNobodyAndCountsOnTheSubscriptionThatWasFull() throws Exception {
    Subscription<Integer> slow = broadcast.subscribe();
    Subscription<Integer> fast = broadcast.subscribe();
    Subscription<Integer> evicting = broadcast.subscribeEvicting();
    publish(1, 2, 3);
    assertThat(drain(fast)).containsExactly(1, 2, 3);
    assertThat(broadcast.offer(4)).isFalse();
    assertThat(broadcast.offer(4, 5, MILLISECONDS)).isFalse();
    assertThat(slow.stats().rejected()).isEqualTo(2);
    assertThat(slow.stats().producerWaits()).isEqualTo(1);
    assertThat(fast.stats()).isEqualTo(new Stats(3, 0, 0, 0, 0, 0, 3));
    assertThat(evicting.stats()).isEqualTo(new Stats(3, 0, 0, 0, 0, 3, 3));
  }

  @Test
  void closingASubscriptionDropsItsBacklogAndFreezesItsCounts() {
    Subscription<Integer> evicting = broadcast.subscribeEvicting();
    Subscription<Integer> other = broadcast.subscribeEvicting();
    publish(1, 2, 3, 4, 5);
    evicting.close();
    evicting.close();
    publish(6);
    broadcast.close(new IOException());
    assertThat(evicting.poll()).isNull();
    assertThat(drain(evicting)).isEmpty();
    assertThatThrownBy(evicting::take).isInstanceOf(QueueClosedException.class).hasNoCause();
    assertThat(evicting.stats()).isEqualTo(new Stats(5, 2, 0, 0, 0, 0, 3));
    assertThat(broadcast.subscribers()).isEqualTo(1);
    assertThat(drain(other)).containsExactly(4, 5, 6);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void aCloseOverwritesNoElement(int backlog) throws InterruptedException {
    List<Subscription<Integer>> both =
        List.of(broadcast.subscribe(), broadcast.subscribeEvicting());
    numbers(0, backlog).forEach(this::publish);
    broadcast.close();
    for (Subscription<Integer> each : both) {
      List<Integer> got = new ArrayList<>();
      each.consume(got::add);
      assertThat(got).isEqualTo(numbers(0, backlog));
      assertThat(each.stats().evicted()).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void producersGetWhatAClosedQueueGives(boolean heard) {
    Subscription<Integer> subscription = broadcast.subscribe();
    if (!heard) {
      subscription.close();
    }
    IOException cause = new IOException("first");
    assertThat(broadcast.isClosed()).isFalse();
    broadcast.close(cause);
    broadcast.close(new IOException("second"));
    broadcast.close();
    assertThat(broadcast.isClosed()).isTrue();
    assertThat(broadcast.offer(1)).isFalse();
    assertThatThrownBy(() -> broadcast.put(1))
        .isInstanceOf(QueueClosedException.class)
        .hasCause(cause);
    assertThatThrownBy(() -> broadcast.offer(1, 0, SECONDS)).hasCause(cause);
    assertThat(subscription.stats().rejected()).isZero();
  }

  @Test
  void subscribingAfterACloseGivesASubscriptionThatHasEnded() {
    Subscription<Integer> before = broadcast.subscribe();
    publish(1, 2, 3);
    IOException cause = new IOException();
    broadcast.close(cause);
    for (Subscription<Integer> late :
        List.of(broadcast.subscribe(), broadcast.subscribeEvicting())) {
      assertThat(late.poll()).isNull();
      assertThatThrownBy(late::take).isInstanceOf(QueueClosedException.class).hasCause(cause);
      assertThat(late.stats().enqueued()).isZero();
      assertThat(broadcast.subscribers()).isEqualTo(1);
      late.close();
    }
    assertThat(broadcast.subscribers()).isEqualTo(1);
    assertThat(drain(before)).containsExactly(1, 2, 3);
  }

  @Test
  void badInputIsNamedAndChangesNothing() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Broadcast.withCapacity(-7))
        .withMessageContainingAll("capacity", "-7");
    assertThatIllegalArgumentException().isThrownBy(() -> Broadcast.withCapacity(0));
    assertThatNullPointerException().isThrownBy(() -> broadcast.offer(null));
    Subscription<Integer> subscription = broadcast.subscribe();
    assertThatNullPointerException().isThrownBy(() -> broadcast.put(null));
    assertThatNullPointerException().isThrownBy(() -> broadcast.offer(1, 1, null));
    assertThatNullPointerException().isThrownBy(() -> broadcast.close(null)).withMessage("cause");
    assertThatNullPointerException().isThrownBy(() -> subscription.drainTo(null, 1));
    assertThat(broadcast.isClosed()).isFalse();
    assertThat(subscription.poll()).isNull();
  }

  @Test
  void aDestinationThatThrowsLosesOneElementOfOneSubscription() {
    Subscription<Integer> unlucky = broadcast.subscribe();
    Subscription<Integer> other = broadcast.subscribe();
    publish(1, 2, 3);
    assertThatThrownBy(() -> unlucky.drainTo(List.of(), 3))
        .isInstanceOf(UnsupportedOperationException.class);
    assertThat(drain(unlucky)).containsExactly(2, 3);
    assertThat(drain(other)).containsExactly(1, 2, 3);
  }

  @Test
  void aReaderMayCallBackIn() throws InterruptedException {
    Subscription<Integer> subscription = broadcast.subscribe();
    List<Integer> got = new ArrayList<>();
    publish(0);
    subscription.consume(
        element -> {
          got.add(element);
          broadcast.subscribe().close();
          publish(element + 1);
          if (element == 9) {
            subscription.close();
          }
        });
    assertThat(got).isEqualTo(numbers(0, 10));
  }

  @Test
  @SuppressWarnings("serial")
  void aDestinationThatPublishesCannotKeepADrainGoing() {
    Subscription<Integer> subscription = broadcast.subscribe();
    List<Integer> echoing =
        new ArrayList<>() {
          @Override
          public boolean add(Integer element) {
            publish(element + 10);
            return super.add(element);
          }
        };
    publish(1, 2);
    assertThat(subscription.drainTo(echoing, Integer.MAX_VALUE)).isEqualTo(2);
    assertThat(drain(subscription)).containsExactly(11, 12);
  }

  @Test
  void aSubscriptionHasOnlyItsInterfacesMethodsAndReflectionCanCallThem() {
    Method[] methods = broadcast.subscribe().getClass().getMethods();
    assertThat(methods)
        .allMatch(each -> Modifier.isPublic(each.getDeclaringClass().getModifiers()));
    assertThat(Stream.of(methods).map(Method::getName))
        .isSubsetOf(
            Stream.of(Subscription.class, Object.class)
                .flatMap(type -> Stream.of(type.getMethods()))
                .map(Method::getName)
                .toList());
  }
}
