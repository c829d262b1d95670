package io.millrace.routing;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.inBackground;
import static io.millrace.testing.Threads.together;
import static io.millrace.testing.Threads.virtualThreads;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.millrace.BoundedQueue;
import io.millrace.QueueClosedException;
import io.millrace.Receiver;
import io.millrace.ring.RingQueue;
import io.millrace.ring.WaitStrategy;
import io.millrace.testing.Background;
import io.millrace.testing.Kind;
import io.millrace.testing.Threads.Action;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadFactory;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.openjdk.jol.info.GraphLayout;

/** The ways in which waiting on several queues goes wrong, on every kind of queue. */
@ParameterizedClass
@EnumSource(Kind.class)
class SelectWaitingTest {
  private final Kind kind;
  private final BoundedQueue<Integer> first;
  private final BoundedQueue<Integer> second;
  private final Receiver<Integer> select;

  SelectWaitingTest(Kind kind) {
    this.kind = kind;
    this.first = kind.create(2, WaitStrategy.ADAPTIVE);
    this.second = kind.create(2, WaitStrategy.ADAPTIVE);
    this.select = Select.firstOf(List.of(first, second));
  }

  @Test
  void aCloseWakesItOnlyOnceAllSourcesHaveEnded() {
    Background<Integer> reader = parked(select::take);
    first.close();
    second.add(7);
    assertThat(reader.result()).isEqualTo(7);
    reader = parked(select::take);
    second.close();
    assertThat(reader.failure()).isInstanceOf(QueueClosedException.class).hasNoCause();
  }

  @Test
  void aCloseDoesNotOvertakeTheLastElement() {
    first.close();
    Background<Integer> reader = parked(select::take);
    second.add(7);
    second.close();
    assertThat(reader.result()).isEqualTo(7);
  }

  @Test
  void aProducerThatGoesOnToWaitWakesIt() throws Exception {
    List<Integer> got = new ArrayList<>();
    Background<Boolean> reader =
        parked(() -> got.addAll(List.of(select.take(), select.take(), select.take())));
    second.putAll(List.of(1, 2, 3, 4));
    reader.result();
    assertThat(got).containsExactly(1, 2, 3);
  }

  @Test
  void aWakeUpIsPassedOnWhenItTakesFromAnotherSource() {
    assumeTrue(kind.consumers(2) == 2);
    for (int round = 0; round < 20; round++) {
      Background<Integer> selector = parked(select::take);
      Background<Integer> plain = parked(second::take);
      second.add(2);
      first.add(1);
      if (selector.result() == 2) {
        assertThat(first.poll()).isEqualTo(1);
        second.add(2);
      }
      assertThat(plain.result()).isEqualTo(2);
    }
  }

  @Test
  void aSlowFunctionHoldsUpNoOtherReader() {
    assumeTrue(kind.consumers(2) == 2);
    CompletableFuture<Integer> slow = new CompletableFuture<>();
    Background<Integer> mapping = parked(Select.mapped(select, element -> slow.join())::take);
    Background<Integer> other = parked(select::take);
    first.addAll(List.of(1, 1));
    assertThat(other.result()).isEqualTo(1);
    slow.complete(9);
    assertThat(mapping.result()).isEqualTo(9);
  }

  @Test
  void aLockThatIsHeldForLongHoldsUpNoOtherSourcesReader() {
    assumeFalse(kind.isRing());
    BoundedQueue<Integer> ring = RingQueue.lockFree(2);
    Background<Integer> selector = parked(Select.firstOf(List.of(first, ring))::take);
    Background<Integer> plain = parked(ring::take);
    int[] holdingTheLock = new int[1];
    first.add(1);
    first.removeIf(
        element -> {
          ring.add(2);
          holdingTheLock[0] = plain.result();
          return false;
        });
    assertThat(selector.result()).isEqualTo(1);
    if (holdingTheLock[0] == 0) { // The select was quicker than the filter.
      ring.add(2);
    }
    assertThat(plain.result()).isEqualTo(2);
  }

  @Test
  @Tag("slow")
  void waitsLeaveNothingOnAQuietSource() throws Exception {
    Background<Integer> served = parked(select::take);
    second.add(1);
    served.result();
    Background<Integer> interrupted = parked(select::take);
    interrupted.interrupt();
    interrupted.failure();
    long footprint = GraphLayout.parseInstance(first).totalSize();
    for (int i = 0; i < 100; i++) {
      Select.inTurn(List.of(first, second)).poll(100, MICROSECONDS);
    }
    GraphLayout after = GraphLayout.parseInstance(first);
    assertThat(after.getClasses()).doesNotContain(Thread.class);
    assertThat(after.totalSize()).isEqualTo(footprint);
  }

  /** A thread that spins, or looks on a timer, never has a window without any CPU time. */
  @Test
  @Tag("slow")
  void besideAClosedSourceItParksWithNoTimer() throws Exception {
    assumeTrue(kind.producers(2) == 2); // A single producer is watched for a second.
    first.close();
    Background<Integer> reader = parked(select::take);
    long id = reader.thread().getId();
    long before;
    do {
      before = ManagementFactory.getThreadMXBean().getThreadCpuTime(id);
      Thread.sleep(20); // The span that is measured, not a wait for something.
    } while (ManagementFactory.getThreadMXBean().getThreadCpuTime(id) != before);
    assertThat(reader.thread().getState()).isEqualTo(Thread.State.WAITING);
    second.add(1);
    assertThat(reader.result()).isEqualTo(1);
  }

  @Test
  @Tag("slow")
  void selectsAndPlainReadersShareOutEveryElement() {
    shareOut(Thread::new, 3, 256, 6_000);
    shareOut(Thread::new, 3, 1, 500);
  }

  @Test
  @Tag("slow")
  void aThousandQueuesFinishOnOneCarrierOfVirtualThreads() throws Exception {
    shareOut(virtualThreads(), 1_000, 2, 4);
  }

  private void shareOut(ThreadFactory threads, int count, int capacity, int each) {
    List<BoundedQueue<Integer>> queues = new ArrayList<>();
    Queue<Integer> received = new ConcurrentLinkedQueue<>();
    List<Action> actions = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      BoundedQueue<Integer> queue = kind.create(capacity, WaitStrategy.ADAPTIVE);
      queues.add(queue);
      int from = i * each;
      actions.add(
          () -> {
            for (int element = from; element < from + each; element++) {
              queue.put(element);
            }
            queue.close();
          });
    }
    actions.add(() -> Select.inTurn(queues).consume(received::add));
    if (kind.consumers(2) == 2) {
      actions.add(() -> Select.firstOf(queues).consume(received::add));
      actions.add(() -> queues.get(1).consume(received::add));
    }
    together(threads, actions);
    assertThat(received.stream().sorted().toList())
        .isEqualTo(IntStream.range(0, count * each).boxed().toList());
  }

  private static <T> Background<T> parked(Callable<T> call) {
    Background<T> reader = inBackground(call);
    awaitUntil(() -> reader.isParked() || reader.isDone());
    return reader;
  }

  @Test
  void aCloseReachesEveryThreadThatSharesASelect() {
    assumeTrue(kind.consumers(2) == 2);
    List<Background<Integer>> readers =
        Stream.generate(() -> parked(select::take)).limit(5).toList();
    first.close();
    second.close();
    assertThat(readers)
        .extracting(Background::failure)
        .hasOnlyElementsOfType(QueueClosedException.class);
  }

  @Test
  void aProducerThatHasRoomNeverWaits() throws Exception {
    BoundedQueue<Integer> queue = kind.create(128, WaitStrategy.ADAPTIVE);
    Receiver<Integer> reader = Select.inTurn(List.of(queue));
    queue.addAll(Collections.nCopies(77, 0));
    for (int i = 0; i < 20_000; i++) {
      queue.put(i);
      reader.take();
    }
    assertThat(queue.stats().producerWaits()).isZero();
  }
}
