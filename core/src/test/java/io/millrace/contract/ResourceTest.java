package io.millrace.contract;

import static io.millrace.testing.Threads.inBackground;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.millrace.BoundedQueue;
import io.millrace.ring.WaitStrategy;
import io.millrace.testing.Background;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openjdk.jol.info.GraphLayout;

/** What a queue keeps alive, and what its waiters burn. */
@Tag("slow")
class ResourceTest extends Contract {
  @Test
  void anElementThatHasLeftIsUnreachable() {
    List<BiConsumer<BoundedQueue<Object>, Object>> removals =
        List.of(
            (queue, element) -> queue.remove(element),
            (queue, element) -> queue.removeIf(element::equals),
            (queue, element) -> queue.drainTo(new ArrayList<>(), 2),
            (queue, element) -> assertThat(List.of(queue.poll(), queue.poll())).contains(element),
            (queue, element) -> queue.clear());
    for (BiConsumer<BoundedQueue<Object>, Object> removal : removals) {
      BoundedQueue<Object> queue = empty(4);
      BitSet element = new BitSet();
      queue.addAll(List.of("before", element, "after"));
      assertThat(reachableClasses(queue)).contains(BitSet.class);
      removal.accept(queue, element);
      queue.close();
      queue.offer(element);
      assertThat(reachableClasses(queue)).doesNotContain(BitSet.class);
    }
  }

  @Test
  void waitersThatGiveUpLeaveNothingBehind() throws Exception {
    BoundedQueue<Integer> queue = empty(1);
    Background<Integer> timedOut = inBackground(() -> queue.poll(1, MILLISECONDS));
    assertThat(timedOut.result()).isNull();
    queue.add(1);
    Background<Object> interrupted = blockedPut(queue, 2);
    interrupted.interrupt();
    interrupted.failure();
    assertThat(reachableClasses(queue)).doesNotContain(Thread.class);

    long footprint = GraphLayout.parseInstance(queue).totalSize();
    for (int i = 0; i < 200; i++) {
      queue.offer(2, 30, MICROSECONDS);
    }
    assertThat(GraphLayout.parseInstance(queue).totalSize()).isLessThan(footprint + 200);
  }

  @Test
  void blockedThreadsUseUnderAThousandthOfACoreEach() throws Exception {
    assumeTrue(wait != WaitStrategy.SPIN);
    BoundedQueue<Integer> empty = empty(1);
    BoundedQueue<Integer> full = queue(1, 1);
    List<Background<?>> waiters = new ArrayList<>(List.of(blockedOn(empty, empty::take)));
    for (int i = 0; i < kind.producers(64); i++) {
      waiters.add(blockedPut(full, 2));
    }
    Duration window = Duration.ofMillis(300);
    // One quiet window is the proof: a thread that spins or polls briskly never has one.
    long allowance = window.toNanos() / 1000;
    while (true) {
      long[] before = cpuNanos(waiters);
      Thread.sleep(window.toMillis()); // The span that is measured, not a wait for something.
      long[] after = cpuNanos(waiters);
      if (IntStream.range(0, before.length).allMatch(i -> after[i] - before[i] < allowance)) {
        break;
      }
    }
    assertThat(waiters).noneMatch(Background::isDone);
    empty.close();
    full.close();
  }

  private static long[] cpuNanos(List<Background<?>> waiters) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    return waiters.stream()
        .mapToLong(waiter -> threads.getThreadCpuTime(waiter.thread().getId()))
        .toArray();
  }

  private static Set<Class<?>> reachableClasses(BoundedQueue<?> queue) {
    return GraphLayout.parseInstance(queue).getClasses();
  }
}
