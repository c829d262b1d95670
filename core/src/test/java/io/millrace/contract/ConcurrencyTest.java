package io.millrace.contract;

import static io.millrace.testing.Threads.together;
import static io.millrace.testing.Threads.virtualThreads;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.millrace.BoundedQueue;
import io.millrace.testing.Kind;
import io.millrace.testing.Threads.Action;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class ConcurrencyTest extends Contract {
  @Test
  void everyElementArrivesOnceAndInItsProducersOrder() {
    for (int capacity : new int[] {1, 7, 1000}) {
      handOver(
          Thread::new, empty(capacity), kind.producers(3), kind.consumers(3), 300 + 20 * capacity);
    }
  }

  @Test
  void aThousandVirtualThreadsFinishOnOneCarrier() throws Exception {
    handOver(virtualThreads(), empty(4), kind.producers(500), kind.consumers(500), 10);
  }

  @Test
  void tinyTimedCallsNeverStrandAnElementOrAThread() {
    BoundedQueue<Integer> queue = empty(2);
    List<Integer> got = new ArrayList<>();
    together(
        () -> {
          for (int next = 0; next < 2_000; ) {
            next +=
                next % 3 == 0
                    ? queue.offerAll(List.of(next))
                    : queue.offer(next, next % 7, MICROSECONDS) ? 1 : 0;
          }
        },
        () -> {
          for (int nanos = 0; got.size() < 2_000; nanos = (nanos + 997) % 40_000) {
            Optional.ofNullable(queue.poll(nanos, NANOSECONDS)).ifPresent(got::add);
          }
        });
    assertThat(got).isEqualTo(range(0, 2_000));
  }

  @Test
  void pollIsNeverNullAfterTheSameThreadsOffer() {
    assumeTrue(kind.producers(2) == kind.consumers(2) && kind != Kind.SPSC);
    BoundedQueue<Integer> queue = empty(4);
    Action offerThenPoll =
        () -> {
          for (int i = 0; i < 20_000; i++) {
            queue.add(i);
            requireNonNull(queue.poll());
          }
        };
    together(Thread::new, Collections.nCopies(4, offerThenPoll));
    assertThat(queue).isEmpty();
  }

  @Test
  void addNeverSaysFullWhileSixteenObjectsCirculate() {
    BoundedQueue<Integer> out = empty(16);
    BoundedQueue<Integer> back = empty(16);
    out.addAll(range(0, 16));
    together(() -> forward(out, back), () -> forward(back, out));
    assertThat(out).containsExactlyElementsOf(range(0, 16));
  }

  @Test
  void onlookersSeeOnlyWhatCouldBeThere() {
    BoundedQueue<Integer> queue = empty(4);
    together(
        () -> {
          queue.putAll(range(0, 10_000));
          queue.close();
        },
        () -> queue.consume(element -> queue.remove(element + 2)),
        () -> {
          for (int least = 0; !queue.isClosed(); Thread.yield()) {
            assertThat(queue.size()).isBetween(0, 4);
            List<Integer> copy = new ArrayList<>(queue);
            assertThat(copy)
                .hasSizeLessThan(5)
                .doesNotContainNull()
                .isSorted()
                .doesNotHaveDuplicates();
            Integer first = queue.peek();
            if (first != null) {
              assertThat(first)
                  .as("a peek at a later lap makes the next one go back")
                  .isGreaterThanOrEqualTo(least);
              least = first;
            }
          }
        });
  }

  private static void forward(BoundedQueue<Integer> from, BoundedQueue<Integer> to)
      throws InterruptedException {
    for (int i = 0; i < 16_000; i++) {
      to.add(from.take());
    }
  }

  /** Producer p sends p, p + producers, p + 2 * producers and so on, singly and in batches. */
  private static void handOver(
      ThreadFactory factory, BoundedQueue<Integer> queue, int producers, int consumers, int each) {
    AtomicInteger producing = new AtomicInteger(producers);
    Queue<Integer> received = new ConcurrentLinkedQueue<>();
    List<Action> actions =
        new ArrayList<>(
            Collections.nCopies(consumers, () -> received.addAll(receive(queue, producers))));
    for (int producer : range(0, producers)) {
      List<Integer> mine =
          IntStream.range(0, each).mapToObj(i -> i * producers + producer).toList();
      actions.add(
          () -> {
            for (int i = 0; i < each; i += 5) {
              queue.put(mine.get(i));
              queue.putAll(mine.subList(i + 1, i + 5));
            }
            if (producing.decrementAndGet() == 0) {
              queue.close();
            }
          });
    }
    together(factory, actions);
    assertThat(received.stream().sorted().toList()).isEqualTo(range(0, producers * each));
  }

  private static List<Integer> receive(BoundedQueue<Integer> queue, int producers)
      throws InterruptedException {
    List<Integer> got = new ArrayList<>();
    int max = 1;
    while (queue.takeBatch(got, max) > 0) {
      max = max % 5 + 1;
    }
    got.stream()
        .collect(Collectors.groupingBy(element -> element % producers))
        .values()
        .forEach(fromOneProducer -> assertThat(fromOneProducer).isSorted());
    return got;
  }
}
