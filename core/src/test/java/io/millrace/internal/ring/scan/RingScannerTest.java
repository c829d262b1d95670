package io.millrace.internal.ring.scan;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.inBackground;
import static io.millrace.testing.Threads.together;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.millrace.BoundedQueue;
import io.millrace.internal.ring.Algorithm;
import io.millrace.internal.ring.array.ArrayRing;
import io.millrace.internal.ring.array.Shape;
import io.millrace.internal.ring.chunked.ChunkedQueue;
import io.millrace.ring.RingQueue;
import io.millrace.ring.Rings;
import io.millrace.ring.WaitStrategy;
import io.millrace.routing.Select;
import io.millrace.testing.Kind;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.openjdk.jol.info.GraphLayout;

/** What searching and removing inside a ring cost, and what they make of a ring that changes. */
@ParameterizedClass
@EnumSource(names = {"MPMC", "LOCK_FREE"})
class RingScannerTest {
  @Parameter Kind kind;

  private final AtomicInteger comparisons = new AtomicInteger();

  @Test
  void aSearchComparesEachElementOnce() {
    BoundedQueue<Integer> queue = numbers(1_000);
    assertThat(queue.contains(matching(element -> false))).isFalse();
    assertThat(comparisons.getAndSet(0)).isEqualTo(1_000);
    assertThat(queue.remove(matching(element -> false))).isFalse();
    assertThat(comparisons.getAndSet(0)).isEqualTo(1_000);
    assertThat(queue.remove(matching(element -> element == 899))).isTrue();
    assertThat(comparisons.get()).isEqualTo(900);
  }

  @Test
  void aSearchCopiesInSmallSteps() {
    BoundedQueue<Integer> queue = numbers(1_000_000);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    for (Predicate<Object> search : List.<Predicate<Object>>of(queue::contains, queue::remove)) {
      long before = threads.getCurrentThreadAllocatedBytes();
      assertThat(search.test(-1)).isFalse();
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(1_000_000);
    }
  }

  @Test
  void consumersCarryOnWhileEqualsRuns() {
    BoundedQueue<Integer> queue = numbers(1_000);
    Object target =
        matching(element -> element == 0 ? inBackground(queue::poll).result() < 0 : element == 500);
    assertThat(queue.remove(target)).isTrue();
    assertThat(queue).hasSize(998).doesNotContain(0, 500);
  }

  @Test
  void aMatchThatMovesBeforeItIsRemovedIsFoundAgain() {
    BoundedQueue<Integer> queue = numbers(5);
    assertThat(
            queue.remove(
                matching(element -> element == 2 && (queue.remove(4) || queue.contains(2)))))
        .isTrue();
    assertThat(queue).containsExactly(0, 1, 3);
  }

  @Test
  void aSearchEndsThoughTheQueueKeepsChangingUnderIt() {
    BoundedQueue<Integer> growing = numbers(1_000, 1 << 20);
    assertThat(growing.contains(matching(element -> !growing.add(0)))).isFalse();
    assertThat(growing.remove(matching(element -> !growing.add(0)))).isFalse();

    BoundedQueue<Integer> racing = numbers(1_000);
    Predicate<Integer> overtake = element -> !racing.addAll(List.of(racing.poll(), racing.poll()));
    assertThat(racing.remove(matching(overtake))).isFalse();

    BoundedQueue<Integer> churning = numbers(1_000);
    Predicate<Integer> churn = element -> !churning.remove(999) || !churning.add(999);
    assertThat(churning.contains(matching(churn))).isFalse();
    assertThat(comparisons.get()).isLessThan(20_000);
  }

  /**
   * One of two equal elements is always queued, though each may leave before the scan gets there.
   */
  @Test
  void removeFindsAnElementThatIsAlwaysThere() {
    for (boolean byConsumers : new boolean[] {true, false}) {
      BoundedQueue<Integer> queue = numbers(1_000, 2_000);
      AtomicBoolean moved = new AtomicBoolean();
      Predicate<Integer> moveItOnce =
          element -> {
            if (!moved.getAndSet(true)) {
              queue.add(700);
              if (byConsumers) {
                queue.drainTo(new ArrayList<>(), 800);
              } else {
                queue.remove(700);
              }
            }
            return element == 700;
          };
      assertThat(queue.remove(matching(moveItOnce))).isTrue();
      assertThat(queue).doesNotContain(700);
    }
  }

  @Test
  void rivalRemoversEachGetTheirOwn() {
    BoundedQueue<Integer> queue = numbers(3_000);
    together(
        () -> IntStream.range(0, 1_000).forEach(i -> assertThat(queue.remove(3 * i)).isTrue()),
        () ->
            IntStream.range(0, 1_000)
                .forEach(i -> assertThat(queue.remove(2_998 - 3 * i)).isTrue()));
    assertThat(queue)
        .containsExactlyElementsOf(range(3_000).stream().filter(i -> i % 3 == 2).toList());
  }

  /**
   * An iterator that had to replay every removal since its birth would hold, and walk, them all.
   */
  @Test
  void anIteratorKeepsNoRecordOfRemovals() {
    BoundedQueue<Integer> queue = numbers(4, 8);
    Iterator<Integer> kept = queue.iterator();
    long footprint = GraphLayout.parseInstance(kept).totalSize();
    for (int i = 0; i < 20_000; i++) {
      queue.add(9);
      queue.remove(9);
    }
    assertThat(GraphLayout.parseInstance(kept).totalSize()).isLessThan(footprint + 2_000);
    kept.next();
    kept.next();
    kept.remove();
    assertThat(queue).containsExactly(0, 2, 3);
  }

  @Test
  void aKeptIteratorKeepsNothingOfALaterBurst() {
    BoundedQueue<Integer> queue = numbers(1, 100_000);
    Iterator<Integer> kept = queue.iterator();
    long footprint = GraphLayout.parseInstance(kept).totalSize();
    queue.addAll(range(50_000));
    queue.removeIf(element -> element % 2 == 1);
    for (int element = 2; element < 2_000; element += 4) {
      queue.remove(element);
    }
    queue.clear();
    assertThat(GraphLayout.parseInstance(kept).totalSize()).isLessThan(footprint + 2_000);
  }

  /** A freeze would show as a failed attempt to peek. */
  @Test
  void aMissOnAQuietQueueNeverFreezesIt() {
    Algorithm<Integer> algorithm =
        kind == Kind.MPMC
            ? new ArrayRing<>(Shape.MPMC, 64, 5, () -> {})
            : new ChunkedQueue<>(64, 8, 5, () -> {});
    BoundedQueue<Integer> queue = Rings.over(algorithm);
    queue.addAll(range(64));
    AtomicBoolean done = new AtomicBoolean();
    together(
        () -> {
          IntStream.range(0, 50_000).forEach(i -> queue.remove(-1));
          done.set(true);
        },
        () -> {
          while (!done.get()) {
            Objects.requireNonNull(algorithm.tryPeek(), "frozen");
          }
        });
  }

  @Test
  void anIteratorsOwnRemovalsLeaveNothingToWalkEvenAfterAnothers() {
    BoundedQueue<Integer> queue = numbers(40_000);
    Iterator<Integer> iterator = queue.iterator();
    queue.remove(39_999);
    long footprint = GraphLayout.parseInstance(iterator).totalSize();
    while (iterator.hasNext()) {
      iterator.next();
      iterator.remove();
    }
    assertThat(queue).isEmpty();
    assertThat(GraphLayout.parseInstance(iterator).totalSize()).isLessThan(footprint + 2_000);
  }

  @Test
  void oldIteratorsRemoveTheirOwnOccurrencesThroughAnyHistory() {
    Random random = new Random(7);
    BoundedQueue<Integer> queue = kind.create(40, WaitStrategy.ADAPTIVE);
    List<Integer> model = new ArrayList<>();
    List<Iterator<Integer>> iterators = new ArrayList<>();
    for (int step = 0; step < 30_000; step++) {
      int choice = random.nextInt(10);
      int divisor = 2 + random.nextInt(9);
      if (choice < 4 && queue.offer(step)) {
        model.add(step);
      } else if (choice == 4 && random.nextBoolean()) {
        model.remove(queue.poll());
      } else if (choice == 5 && random.nextInt(8) == 0) {
        queue.removeIf(element -> element % divisor == 0);
        model.removeIf(element -> element % divisor == 0);
      } else if (choice == 6 && iterators.size() < 5) {
        iterators.add(queue.iterator());
      } else if (!iterators.isEmpty()) {
        Iterator<Integer> iterator = iterators.get(random.nextInt(iterators.size()));
        Integer seen = iterator.hasNext() ? iterator.next() : null;
        if (seen == null) {
          iterators.remove(iterator);
        } else if (random.nextInt(3) == 0) {
          iterator.remove();
          model.remove(seen);
        }
      }
      assertThat(queue.toArray()).as("step %d", step).isEqualTo(model.toArray());
    }
  }

  private BoundedQueue<Integer> numbers(int size) {
    return numbers(size, size);
  }

  private BoundedQueue<Integer> numbers(int size, int capacity) {
    BoundedQueue<Integer> queue = kind.create(capacity, WaitStrategy.ADAPTIVE);
    queue.addAll(range(size));
    return queue;
  }

  private static List<Integer> range(int size) {
    return IntStream.range(0, size).boxed().toList();
  }

  private Object matching(Predicate<Integer> test) {
    return new Object() {
      @Override
      public boolean equals(Object other) {
        comparisons.incrementAndGet();
        return other instanceof Integer number && test.test(number);
      }

      @Override
      public int hashCode() {
        return 0;
      }
    };
  }

  @Test
  void aPollWaitsForAFreezeAndDoesNotTakeItForAnEmptyQueue() {
    ChunkedQueue<Integer> algorithm = new ChunkedQueue<>(2, 2, 0, () -> {});
    BoundedQueue<Integer> queue = Rings.over(algorithm);
    queue.add(7);
    long first = algorithm.freeze();
    var poll = inBackground(() -> queue.poll());
    awaitUntil(() -> poll.isParked() || poll.isDone());
    algorithm.thaw(first, 0);
    assertThat(poll.result()).isEqualTo(7);
  }

  /**
   * Each source would use up its second of grace, were that not counted from the select's deadline.
   */
  @Test
  @Tag("slow")
  void aTimedSelectOverFrozenRingsIsOnlyOneSecondLate() throws Exception {
    List<RingQueue<Integer>> rings = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      ChunkedQueue<Integer> algorithm = new ChunkedQueue<>(2, 2, 0, () -> {});
      rings.add(Rings.over(algorithm));
      rings.get(i).add(i);
      algorithm.freeze();
    }
    assertThat(inBackground(() -> Select.inTurn(rings).poll(10, MILLISECONDS)).result()).isNull();
  }

  @Test
  void copiesCrossTheEndOfAnArrayOrAChunkFromAnyStart() {
    BoundedQueue<Integer> queue = numbers(600);
    for (int first = 1; first <= 1_100; first++) {
      queue.poll();
      queue.add(first + 599);
      assertThat(queue.toArray()).isEqualTo(IntStream.range(first, first + 600).boxed().toArray());
      assertThat(queue.contains(first + 599)).isTrue();
      assertThat(queue.contains(first - 1)).isFalse();
    }
  }
}
