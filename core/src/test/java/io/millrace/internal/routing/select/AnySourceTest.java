package io.millrace.internal.routing.select;

import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.ring.RingQueue;
import io.millrace.routing.Broadcast;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AnySourceTest {
  /** The wait loop spins only if there are that many cores. */
  @Test
  void aWaitNeedsAsManyCoresAsItsMostCrowdedSource() {
    Broadcast<Object> broadcast = Broadcast.withCapacity(16);
    var subscriptions = Stream.generate(broadcast::subscribe).limit(8).toList();
    Selectable<Object> subscription = Selectables.find(subscriptions.get(0));
    Selectable<Object> ring = Selectables.find(RingQueue.lockFree(16));
    AnySource both = new AnySource(List.of(ring, subscription));
    assertThat(both.threadsNeeded()).isEqualTo(9);
    assertThat(new AnySource(subscription).threadsNeeded()).isEqualTo(9);
    subscriptions.subList(1, 8).forEach(Broadcast.Subscription::close);
    assertThat(both.threadsNeeded()).isEqualTo(2);
  }
}
