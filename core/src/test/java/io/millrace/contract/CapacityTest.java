package io.millrace.contract;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.millrace.BoundedQueue;
import io.millrace.testing.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class CapacityTest extends Contract {
  @Test
  void holdsExactlyItsCapacityLapAfterLap() {
    for (int capacity : new int[] {1, 2, 3, 1000, 1024}) {
      BoundedQueue<Integer> queue = empty(capacity);
      for (int lap = 0; lap < 3; lap++) {
        assertThat(range(0, capacity + 1).stream().filter(queue::offer).count())
            .isEqualTo(capacity);
        assertThat(List.of(queue.size(), queue.capacity())).containsOnly(capacity);
        assertThat(queue.remainingCapacity()).isZero();
        assertThat(Stream.generate(queue::poll).takeWhile(Objects::nonNull).toList())
            .isEqualTo(range(0, capacity));
      }
    }
  }

  @Test
  void refusesABadCapacityNamingItAndTheRange() {
    boolean onOneArray = kind.isRing() && kind != Kind.LOCK_FREE;
    String range = "between 1 and " + (onOneArray ? 1 << 30 : Integer.MAX_VALUE);
    List<Integer> bad = new ArrayList<>(List.of(0, -1, Integer.MIN_VALUE));
    if (onOneArray) {
      bad.addAll(List.of((1 << 30) + 1, Integer.MAX_VALUE));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> empty(Integer.MAX_VALUE))
          .withMessageContaining("RingQueue.lockFree");
    } else {
      assertThat(queue(Integer.MAX_VALUE, 1).remainingCapacity()).isEqualTo(Integer.MAX_VALUE - 1);
    }
    for (int capacity : bad) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> empty(capacity))
          .withMessageContainingAll(range, "is " + capacity);
    }
  }

  @Test
  void addAndAddAllSayWhenFull() {
    BoundedQueue<Integer> queue = queue(3, 1);
    assertThatIllegalStateException()
        .isThrownBy(() -> queue.addAll(range(2, 9)))
        .withMessageContaining("full");
    assertThatIllegalStateException()
        .isThrownBy(() -> queue.add(9))
        .withMessage("Queue full: its capacity is 3");
    assertThat(queue).containsExactly(1, 2, 3);
  }

  @Test
  void nullIsRefusedAndChangesNothing() {
    BoundedQueue<Integer> queue = queue(4, 1);
    List<Integer> endsInNull = Arrays.asList(2, null);
    List<Executable> calls =
        List.of(
            () -> queue.add(null),
            () -> queue.offer(null),
            () -> queue.put(null),
            () -> queue.offer(null, 1, SECONDS),
            () -> queue.offerAll(endsInNull),
            () -> queue.putAll(endsInNull),
            () -> queue.addAll(endsInNull),
            () -> queue.drainTo(null),
            () -> queue.takeBatch(null, 1),
            () -> queue.takeBatch(new ArrayList<>(), 1, null),
            () -> queue.consume(null),
            () -> queue.removeIf(null),
            () -> queue.poll(1, null),
            () -> queue.close(null));
    calls.forEach(call -> assertThrows(NullPointerException.class, call));
    assertThat(List.of(queue.contains(null), queue.remove(null), queue.isClosed()))
        .containsOnly(false);
    assertThat(queue).containsExactly(1);
  }
}
