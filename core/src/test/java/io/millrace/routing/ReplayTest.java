package io.millrace.routing;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.runInBackground;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.QueueClosedException;
import io.millrace.testing.Background;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphLayout;

class ReplayTest {
  @Test
  void aLateSubscriberGetsTheLastElementsAndThenTheRestEvenAfterTheClose() {
    Broadcast<Integer> broadcast = Broadcast.withReplay(4, 2);
    broadcast.offer(1);
    Broadcast.Subscription<Integer> early = broadcast.subscribe();
    assertThat(broadcast.offerAll(List.of(2, 3, 4, 5))).isEqualTo(3);
    broadcast.close();
    assertThat(early.untilEnded().iterator()).toIterable().containsExactly(1, 2, 3, 4);
    early.close();
    assertThat(broadcast.subscribe().untilEnded().iterator()).toIterable().containsExactly(3, 4);
  }

  @Test
  void aReplayOfTheWholeCapacityHoldsProducersBackUntilOneIsRead() {
    Broadcast<Integer> latest = Broadcast.withReplay(1, 1);
    assertThat(latest.offerAll(List.of(1, 2, 3))).isEqualTo(3);
    Broadcast.Subscription<Integer> viewer = latest.subscribeEvicting();
    Broadcast.Subscription<Integer> holding = latest.subscribe();
    Background<Object> producer = runInBackground(() -> latest.put(4));
    awaitUntil(producer::isParked);
    assertThat(holding.poll()).isEqualTo(3);
    producer.result();
    assertThat(viewer.poll()).isEqualTo(4);
  }

  @Test
  void roomThatWasSeenBeforeASubscriberJoinedDoesNotCostItAnElement() {
    Broadcast<Integer> broadcast = Broadcast.withReplay(2, 2);
    broadcast.offerAll(List.of(1, 2));
    assertThat(broadcast.whenRoomFor(3, Runnable::run)).isCompleted();
    Broadcast.Subscription<Integer> late = broadcast.subscribe();
    assertThat(broadcast.offer(3)).isFalse();
    assertThat(late.poll()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 5})
  void aBadReplayIsNamed(int replay) {
    assertThatThrownBy(() -> Broadcast.withReplay(4, replay))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("is " + replay);
  }

  @Test
  @Tag("slow")
  void withNoSubscriberOnlyTheReplayIsKept() {
    Broadcast<BitSet> broadcast = Broadcast.withReplay(Integer.MAX_VALUE, 3);
    for (int round = 0; round < 2; round++) {
      Broadcast.Subscription<BitSet> subscription = broadcast.subscribe();
      Stream.generate(BitSet::new).limit(700).forEach(broadcast::offer);
      subscription.close();
      Stream.generate(BitSet::new).limit(700L * round).forEach(broadcast::offer);
      assertThat(GraphLayout.parseInstance(broadcast).getClassCounts().count(BitSet.class))
          .isEqualTo(3);
    }
  }

  /** The model of a subscription is the list of what it has yet to read. */
  @Test
  void randomCallsAgreeWithAModel() {
    record Reader(Broadcast.Subscription<Integer> real, Deque<Integer> model, boolean evicting) {}
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      int capacity = 1 + random.nextInt(5);
      int replay = random.nextInt(capacity + 1);
      Broadcast<Integer> broadcast = Broadcast.withReplay(capacity, replay);
      List<Integer> all = new ArrayList<>();
      List<Reader> readers = new ArrayList<>();
      for (int step = 0; step < 300; step++) {
        int call = random.nextInt(readers.isEmpty() ? 4 : 10);
        if (call < 3) {
          boolean full =
              readers.stream()
                  .anyMatch(each -> !each.evicting() && each.model().size() == capacity);
          assertThat(broadcast.offer(step)).as("seed %d", seed).isEqualTo(!full);
          if (!full) {
            all.add(step);
            for (Reader each : readers) {
              each.model().add(step);
              if (each.model().size() > capacity) {
                each.model().remove();
              }
            }
          }
        } else if (call == 3) {
          boolean evicting = random.nextBoolean();
          readers.add(
              new Reader(
                  evicting ? broadcast.subscribeEvicting() : broadcast.subscribe(),
                  new ArrayDeque<>(all.subList(Math.max(0, all.size() - replay), all.size())),
                  evicting));
        } else if (call < 6) {
          readers.remove(random.nextInt(readers.size())).real().close();
        } else {
          Reader reader = readers.get(random.nextInt(readers.size()));
          assertThat(reader.real().stats().size()).isEqualTo(reader.model().size());
          assertThat(reader.real().poll()).as("seed %d", seed).isEqualTo(reader.model().poll());
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void subscribersThatJoinAStreamSeeNoGap(int replay) throws Exception {
    Broadcast<Integer> broadcast = Broadcast.withReplay(4, replay);
    broadcast.putAll(List.of(-4, -3, -2, -1));
    Background<Object> producer =
        runInBackground(
            () -> {
              for (int i = 0; ; i++) {
                broadcast.put(i);
              }
            });
    try {
      for (int round = 0; round < 2_000; round++) {
        try (Broadcast.Subscription<Integer> late = broadcast.subscribe()) {
          int first = late.poll();
          for (int i = 1; i < 6; i++) {
            assertThat(late.take()).isEqualTo(first + i);
          }
          assertThat(late.stats().evicted()).isZero();
        }
      }
    } finally {
      broadcast.close();
    }
    assertThat(producer.failure()).isInstanceOf(QueueClosedException.class);
  }
}
