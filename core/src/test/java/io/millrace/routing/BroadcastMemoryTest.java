package io.millrace.routing;

import static io.millrace.routing.BroadcastTest.drain;
import static io.millrace.testing.Threads.awaitCollected;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.routing.Broadcast.Subscription;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphLayout;

/** What a broadcast and its subscriptions keep alive. */
@Tag("slow")
class BroadcastMemoryTest {
  private static final class Element {}

  private static void publish(Broadcast<Element> broadcast, int count) {
    assertThat(Stream.generate(Element::new).limit(count).allMatch(broadcast::offer)).isTrue();
  }

  private static long elementsReachedFrom(Object... roots) {
    return GraphLayout.parseInstance(roots).getClassCounts().count(Element.class);
  }

  private static int slack(int capacity) {
    return 2 * Math.min(capacity, 256);
  }

  @Test
  void withNoSubscriberNothingKeepsAnElement() {
    Broadcast<Element> broadcast = Broadcast.withCapacity(8);
    broadcast.subscribe().close();
    publish(broadcast, 3);
    assertThat(elementsReachedFrom(broadcast)).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 256, 3000})
  void readersLetGoOfWhatAllHavePassedThoughNoProducerComesAgain(int capacity) {
    Broadcast<Element> broadcast = Broadcast.withCapacity(capacity);
    Subscription<Element> first = broadcast.subscribe();
    Subscription<Element> last = broadcast.subscribeEvicting();
    publish(broadcast, capacity);
    drain(first);
    assertThat(elementsReachedFrom(first, last)).isEqualTo(capacity);
    drain(last);
    assertThat(elementsReachedFrom(first, last)).isLessThanOrEqualTo(slack(capacity));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 256, 3000})
  void stalledEvictingSubscriptionsPinNoMoreAndClosedOnesNothing(int capacity) {
    Broadcast<Element> broadcast = Broadcast.withCapacity(capacity);
    List<Subscription<Element>> stalled = new ArrayList<>();
    for (int i = 0; i < 20; i++) { // Each stops in a chunk of its own.
      stalled.add(broadcast.subscribeEvicting());
      publish(broadcast, 301);
    }
    assertThat(elementsReachedFrom(stalled))
        .isBetween((long) capacity, (long) capacity + slack(capacity));
    stalled.forEach(Subscription::close);
    assertThat(elementsReachedFrom(stalled)).isLessThanOrEqualTo(slack(capacity));
  }

  @Test
  void theBacklogIsStoredOnce() {
    Broadcast<Element> broadcast = Broadcast.withCapacity(2000);
    List<Subscription<Element>> all = Stream.generate(broadcast::subscribe).limit(50).toList();
    long empty = GraphLayout.parseInstance(all).totalSize();
    publish(broadcast, 2000);
    assertThat(GraphLayout.parseInstance(all).totalSize() - empty).isLessThan(2000 * 32);
  }

  @Test
  void subscriptionsThatComeAndWaitAndGoLeaveNothingBehind() throws InterruptedException {
    Broadcast<Element> broadcast = Broadcast.withCapacity(1);
    Subscription<Element> remembered = broadcast.subscribe();
    remembered.poll(1, MILLISECONDS); // The first wait of all makes the list of observers.
    long withOne = GraphLayout.parseInstance(broadcast, remembered).totalSize();
    Subscription<Element> previous = remembered;
    for (int i = 0; i < 300; i++) {
      Subscription<Element> next =
          i % 2 == 0 ? broadcast.subscribe() : broadcast.subscribeEvicting();
      next.poll(20, MICROSECONDS);
      previous.close();
      previous = next;
    }
    previous.close();
    assertThat(GraphLayout.parseInstance(broadcast, remembered).totalSize()).isEqualTo(withOne);
  }

  @Test
  void aClosedSubscriptionThatOnceHeldUpAProducerIsCollected() {
    Broadcast<Element> broadcast = Broadcast.withCapacity(1);
    awaitCollected(fillAndLeave(broadcast));
    assertThat(broadcast.subscribers()).isZero();
  }

  private static Reference<?> fillAndLeave(Broadcast<Element> broadcast) {
    try (Subscription<Element> subscription = broadcast.subscribe()) {
      while (broadcast.offer(new Element())) {}
      return new WeakReference<>(subscription);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 250, 256, 700})
  void theLastSubscriberToLeaveTakesEveryElementWithIt(int count) {
    Broadcast<Element> broadcast = Broadcast.withCapacity(1024);
    for (boolean reads : List.of(true, false)) {
      Subscription<Element> last = broadcast.subscribe();
      publish(broadcast, count);
      if (reads) {
        assertThat(drain(last)).hasSize(count);
      }
      last.close();
      assertThat(elementsReachedFrom(broadcast, last)).isZero();
    }
  }
}
