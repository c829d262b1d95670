package io.millrace.locking;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.inBackground;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.sun.management.ThreadMXBean;
import io.millrace.BoundedQueue;
import io.millrace.internal.locking.tree.Tracker;
import io.millrace.locking.BoundedPriorityQueue.Handle;
import io.millrace.ring.WaitStrategy;
import io.millrace.testing.Background;
import io.millrace.testing.Kind;
import io.millrace.testing.Threads.Action;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.openjdk.jol.info.GraphLayout;

/** What the locking queues keep and allocate, in bytes. */
@Tag("slow")
class CostTest {
  private static final String KINDS = "io.millrace.locking.UserCodeTest#lockingKinds";
  private static final int BURST = 200_000;
  private static final Object TOKEN = new Object();

  @ParameterizedTest
  @MethodSource(KINDS)
  void aBurstsMemoryIsGivenBackHoweverItDrains(Kind kind) throws Exception {
    BoundedQueue<Object> queue = kind.create(BURST, WaitStrategy.PARK);
    List<Action> drains =
        List.of(
            () -> poll(queue, BURST),
            () -> queue.drainTo(UserCode.destination(element -> {})),
            () -> queue.removeIf(element -> true),
            queue::clear);
    for (Action drain : drains) {
      offer(queue, BURST);
      assertThat(footprint(queue)).isGreaterThan(12L * BURST);
      drain.run();
      int arrays = kind == Kind.EXPIRING ? 180_000 : 150_000;
      assertThat(footprint(queue)).isLessThan(kind == Kind.PRIORITY ? 420_000 : arrays);
    }
  }

  @ParameterizedTest
  @MethodSource(KINDS)
  void shrinkingKeepsTheOrderAndCopiesLittle(Kind kind) throws Exception {
    BoundedQueue<Integer> queue = kind.create(BURST, WaitStrategy.PARK);
    for (int i = 0; i < BURST; i++) {
      queue.add(i);
    }
    int[] taken = new int[BURST];
    long allocated =
        allocatedBy(
            () -> {
              for (int i = 0; i < BURST; i++) {
                taken[i] = queue.remove();
              }
            });
    assertThat(taken).isSorted().endsWith(BURST - 1);
    assertThat(allocated).isLessThan(32L * BURST);
  }

  @Test
  void removingAFairQueuesFirstElementByEqualsCopiesNoOther() throws Exception {
    FairQueue<Integer> queue = FairQueue.byKey(100_000, 100_000, number -> number % 10);
    IntStream.range(0, 100_000).forEach(queue::add);
    assertThat(queue.remove(queue.element())).isTrue(); // Loads the classes.
    assertThat(allocatedBy(() -> queue.remove(queue.element()))).isLessThan(20_000);
    assertThat(queue.size()).isEqualTo(99_998);
  }

  @Test
  void aMergeAllocatesNothing() throws Exception {
    MergingQueue<Object> queue = MergingQueue.byKey(1, key -> key, (older, newer) -> newer);
    queue.add(TOKEN);
    Action merges =
        () -> {
          for (int i = 0; i < 10_000; i++) {
            queue.add(TOKEN);
            queue.put(TOKEN);
          }
        };
    assertThat(allocatedBy(merges)).isLessThan(20_000);
  }

  @ParameterizedTest
  @MethodSource(KINDS)
  void aSizeThatSwingsByThousandsAllocatesNoArrays(Kind kind) throws Exception {
    assumeFalse(kind == Kind.FAIR || kind == Kind.MERGING, "They allocate a node for each element");
    BoundedQueue<Object> queue = kind.create(BURST, WaitStrategy.PARK);
    offer(queue, BURST);
    queue.clear();
    Action swings =
        () -> {
          for (int swing = 0; swing < 10; swing++) {
            offer(queue, 8_000);
            poll(queue, 8_000);
          }
        };
    assertThat(allocatedBy(swings)).isLessThan(20_000);
  }

  @ParameterizedTest
  @MethodSource(KINDS)
  void aKeptIteratorPinsNothingThatComesLater(Kind kind) {
    BoundedQueue<Object> queue = kind.create(8, WaitStrategy.PARK);
    offer(queue, 4);
    Iterator<Object> kept = queue.iterator();
    kept.next();
    kept.remove();
    long before = footprint(kept, queue);
    for (int i = 0; i < 10_000; i++) {
      queue.add(i);
      queue.remove(i);
    }
    assertThat(footprint(kept, queue)).isEqualTo(before);
  }

  @ParameterizedTest
  @MethodSource(KINDS)
  void aPutAllThatWaitsOftenCopiesItsListOnce(Kind kind) throws Exception {
    BoundedQueue<Object> queue = kind.create(64, WaitStrategy.PARK);
    List<Object> list = Collections.nCopies(40_000, TOKEN);
    Background<Long> producer = inBackground(() -> allocatedBy(() -> queue.putAll(list)));
    // A wait may allocate too, so their number must not depend on the scheduler.
    for (int left = list.size(); left > 0; left -= 64) {
      awaitUntil(() -> queue.size() == 64);
      queue.clear();
    }
    assertThat(producer.result()).isLessThan(200L * list.size());
  }

  @Test
  void aDequesIteratorCopiesOnlyReferences() throws Exception {
    BoundedDeque<Object> deque = BoundedDeque.evicting(BURST);
    offer(deque, BURST + 10);
    deque.removeAt(7);
    List<Object> copies = new ArrayList<>();
    copies.add(deque.iterator()); // Loads the classes.
    long references = allocatedBy(() -> copies.add(deque.toArray()));
    assertThat(allocatedBy(() -> copies.add(deque.iterator()))).isLessThan(references + 2_000);
  }

  @Test
  void aPriorityQueueSwingsWithNoAllocationInWhateverOrder() throws Exception {
    List<Integer> rising = IntStream.range(0, 8_192).boxed().toList();
    List<Integer> falling = rising.stream().sorted(Comparator.reverseOrder()).toList();
    List<Integer> shuffled = new ArrayList<>(rising);
    Collections.shuffle(shuffled, new Random(1));
    for (List<Integer> order : List.of(rising, falling, shuffled)) {
      BoundedQueue<Integer> queue = BoundedPriorityQueue.naturalOrder(BURST);
      Action swing =
          () -> {
            for (int i = 0; i < order.size(); i++) {
              queue.add(order.get(i));
            }
            poll(queue, order.size());
          };
      assertThat(allocatedBy(swing)).isGreaterThan(100_000);
      assertThat(allocatedBy(swing)).isLessThan(500);
    }
  }

  @Test
  void aPriorityQueueKeepsNoElementThatHasLeft() {
    BoundedPriorityQueue<Long> queue = BoundedPriorityQueue.naturalOrder(BURST);
    List<Handle<Long>> handles = new Random(1).longs(5_000).mapToObj(queue::offerTracked).toList();
    handles.subList(0, 1_000).forEach(Handle::remove);
    handles.subList(1_000, 2_000).forEach(handle -> handle.update(~handle.element()));
    queue.removeIf(element -> element % 3 == 0);
    poll(queue, 500);
    int tracked = queue.size();
    queue.addAll(List.of(1L, 2L, 3L));
    GraphLayout kept = GraphLayout.parseInstance(queue);
    assertThat(kept.getClassCounts().count(Long.class)).isEqualTo(queue.size());
    assertThat(kept.getClassCounts().count(handles.get(0).getClass())).isEqualTo(tracked);
    assertThat(kept.getClasses()).doesNotContain(Tracker.class);
  }

  @Test
  void aFewRemovalsThroughAPriorityQueuesIteratorTakeNoMemory() throws Exception {
    BoundedQueue<Object> queue = Kind.PRIORITY.create(BURST, WaitStrategy.PARK);
    offer(queue, BURST);
    Iterator<Object> iterator = queue.iterator();
    remove(queue.iterator(), 1); // Loads the classes.
    assertThat(allocatedBy(() -> remove(iterator, 10))).isLessThan(20_000);
    assertThat(allocatedBy(() -> remove(iterator, 1_000))).isLessThan(64L * BURST);
    assertThat(queue.size()).isEqualTo(BURST - 1_010);
  }

  private static void remove(Iterator<Object> iterator, int count) {
    for (int i = 0; i < count; i++) {
      iterator.next();
      iterator.remove();
    }
  }

  private static void offer(BoundedQueue<Object> queue, int count) {
    for (int i = 0; i < count; i++) {
      queue.add(TOKEN);
    }
  }

  private static void poll(BoundedQueue<?> queue, int count) {
    for (int i = 0; i < count; i++) {
      queue.remove();
    }
  }

  private static long footprint(Object... roots) {
    return GraphLayout.parseInstance(roots).totalSize();
  }

  private static long allocatedBy(Action action) throws Exception {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    action.run();
    return threads.getCurrentThreadAllocatedBytes() - before;
  }
}
