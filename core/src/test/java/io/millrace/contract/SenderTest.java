package io.millrace.contract;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.inBackground;
import static io.millrace.testing.Threads.runInBackground;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.millrace.BoundedQueue;
import io.millrace.QueueClosedException;
import io.millrace.Receiver;
import io.millrace.Sender;
import io.millrace.ring.WaitStrategy;
import io.millrace.routing.Broadcast;
import io.millrace.routing.Select;
import io.millrace.testing.Background;
import io.millrace.testing.Kind;
import io.millrace.testing.ManualExecutor;
import io.millrace.testing.Threads;
import java.io.IOException;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The contract of {@link Sender}'s futures and views, on every queue and on a broadcast. */
@ParameterizedClass(name = "{0}")
@MethodSource("everySender")
class SenderTest {
  private static final int CAPACITY = 4;
  private static final Executor DIRECT = Runnable::run;

  private record Ends(Sender<Integer> sender, Receiver<Integer> receiver, boolean manyProducers) {}

  private final Throwable cause = new IOException("disk full");
  private final ManualExecutor executor = new ManualExecutor();
  private final Sender<Integer> sender;
  private final Receiver<Integer> receiver;
  private final boolean manyProducers;

  SenderTest(Supplier<Ends> subject) {
    Ends ends = subject.get();
    this.sender = ends.sender();
    this.receiver = ends.receiver();
    this.manyProducers = ends.manyProducers();
  }

  static List<Named<Supplier<Ends>>> everySender() {
    List<Named<Supplier<Ends>>> all = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      all.add(
          Named.of(
              kind.name(),
              () -> {
                BoundedQueue<Integer> queue = kind.create(CAPACITY, WaitStrategy.ADAPTIVE);
                return new Ends(queue, queue, kind.producers(2) == 2);
              }));
    }
    all.add(
        Named.of(
            "broadcast",
            () -> {
              Broadcast<Integer> broadcast = Broadcast.withCapacity(CAPACITY);
              broadcast.subscribeEvicting();
              return new Ends(broadcast, broadcast.subscribe(), true);
            }));
    return all;
  }

  // Futures

  @Test
  void roomCompletesAFutureInATaskAndReservesNothing() {
    CompletableFuture<Void> atOnce = sender.whenRoomFor(9, executor);
    assertThat(atOnce).isNotDone();
    fill();
    CompletableFuture<Void> pending = sender.whenRoomFor(9, executor);
    executor.runAll();
    assertThat(atOnce).isCompleted();
    assertThat(pending).isNotDone();
    receiver.poll();
    awaitUntil(executor::runOne);
    assertThat(pending).isCompleted();
    assertThat(sender.offer(8)).isTrue();
  }

  @Test
  void eachWatermarkIsReportedWhenItIsReached() throws Exception {
    fill();
    List<CompletableFuture<Void>> bySize =
        IntStream.rangeClosed(0, CAPACITY)
            .mapToObj(size -> sender.whenDrainedTo(size, DIRECT))
            .toList();
    for (int size = CAPACITY; size >= 0; size--) {
      bySize.get(size).get();
      assertThat(bySize.subList(0, size)).noneMatch(Future::isDone);
      receiver.poll();
    }
  }

  @Test
  void cancellingTheHighestWatermarkLeavesTheLowerOneAsItWas() throws Exception {
    fill();
    CompletableFuture<Void> high = sender.whenDrainedTo(CAPACITY - 1, DIRECT);
    CompletableFuture<Void> low = sender.whenDrainedTo(CAPACITY - 2, DIRECT);
    high.cancel(false);
    receiver.poll();
    assertThat(low).isNotDone();
    receiver.poll();
    low.get();
  }

  @Test
  void everyWayOfRemovingIsNoticed() throws Exception {
    List<Threads.Action> removals =
        new ArrayList<>(
            List.of(
                () -> receiver.drainTo(new ArrayList<>(), 9),
                () -> receiver.drainTo(new ArrayDeque<>(), 9),
                () -> receiver.takeBatch(new ArrayList<>(), 9),
                () -> Select.firstOf(List.of(receiver)).takeBatch(new ArrayList<>(), 9)));
    if (receiver instanceof BoundedQueue<Integer> queue) {
      removals.add(queue::clear);
      removals.add(() -> queue.removeIf(element -> true));
      removals.add(() -> List.of(3, 1, 2, 0).forEach(queue::remove));
      removals.add(
          () -> {
            for (Iterator<Integer> each = queue.iterator(); each.hasNext(); each.remove()) {
              each.next();
            }
          });
    } else {
      removals.add(((AutoCloseable) receiver)::close);
    }
    for (Threads.Action removal : removals) {
      fill();
      CompletableFuture<Void> both =
          CompletableFuture.allOf(sender.whenRoomFor(9, DIRECT), sender.whenDrainedTo(0, DIRECT));
      removal.run();
      both.get();
    }
  }

  @Test
  void aPlainCloseFailsTheWaitForRoomButNotTheWaitForASize() throws Exception {
    fill();
    CompletableFuture<Void> room = sender.whenRoomFor(9, DIRECT);
    CompletableFuture<Void> drained = sender.whenDrainedTo(0, DIRECT);
    sender.close();
    assertClosed(room, null);
    assertThat(drained).isNotDone();
    receiver.consume(element -> {});
    drained.get();
    assertClosed(sender.whenRoomFor(9, DIRECT), null);
  }

  @Test
  void aCloseWithACauseFailsBoth() {
    fill();
    List<CompletableFuture<Void>> futures =
        new ArrayList<>(List.of(sender.whenRoomFor(9, DIRECT), sender.whenDrainedTo(1, DIRECT)));
    sender.close(cause);
    futures.add(sender.whenDrainedTo(CAPACITY, DIRECT));
    futures.forEach(future -> assertClosed(future, cause));
  }

  /**
   * The consumer is the future's callback, so the call would hang if it signalled only at its end.
   */
  @Test
  void aLongPutAllSignalsBeforeItWaitsAndHoldsNoLockMeanwhile() throws Exception {
    List<Integer> received = new ArrayList<>();
    CompletableFuture<Integer> read =
        receiver
            .whenReadable(DIRECT)
            .thenApply(ready -> inBackground(() -> receiver.drainTo(received, CAPACITY)).result());
    sender.putAll(Contract.range(0, 2 * CAPACITY));
    assertThat(read.get()).isEqualTo(CAPACITY);
    receiver.drainTo(received, CAPACITY);
    assertThat(received).isEqualTo(Contract.range(0, 2 * CAPACITY));
  }

  @Test
  void badArgumentsAreRefusedAtOnce() {
    assertThatThrownBy(() -> sender.whenDrainedTo(-1, DIRECT))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("is -1");
    assertThatThrownBy(() -> sender.whenDrainedTo(0, null)).hasMessage("executor");
    assertThatThrownBy(() -> sender.whenRoomFor(null, DIRECT))
        .isInstanceOf(NullPointerException.class);
    assertThatThrownBy(() -> sender.split(0))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("is 0");
  }

  @Test
  void futuresThatAreGivenUpLeaveNothingBehind() {
    List<Reference<?>> gone = new ArrayList<>();
    giveUp(receiver::whenReadable, gone);
    fill();
    giveUp(own -> sender.whenRoomFor(9, own), gone);
    giveUp(own -> sender.whenDrainedTo(1, own), gone);
    gone.forEach(Threads::awaitCollected);
    assertThat(receiver.poll()).isZero();
  }

  @Test
  void aProducerAndAConsumerThatNeverBlockMoveEverything() throws Exception {
    ExecutorService producing = Executors.newSingleThreadExecutor();
    ExecutorService consuming = Executors.newSingleThreadExecutor();
    try {
      List<Integer> received = new ArrayList<>();
      CompletableFuture<Void> done = new CompletableFuture<>();
      consuming.execute(() -> consume(received, consuming, done));
      producing.execute(() -> produce(0, 3_000, producing));
      done.get();
      assertThat(received).isEqualTo(Contract.range(0, 3_000));
    } finally {
      producing.shutdown();
      consuming.shutdown();
    }
  }

  // Views

  @Test
  void theLastViewToBeClosedClosesTheQueue() throws Exception {
    assumeTrue(manyProducers);
    List<Sender<Integer>> views = sender.split(2);
    Sender<Integer> first = views.get(0);
    first.put(1);
    first.close();
    first.close();
    first.close(cause);
    assertThat(List.of(first.isClosed(), views.get(1).isClosed(), sender.isClosed()))
        .containsExactly(true, false, false);
    assertThat(first.offer(2) || first.offerAll(List.of(2)) > 0).isFalse();
    assertThatThrownBy(() -> first.put(2)).isInstanceOf(QueueClosedException.class);
    assertThatThrownBy(() -> first.putAll(List.of(2))).isInstanceOf(QueueClosedException.class);
    assertThatThrownBy(() -> first.offer(2, 0, SECONDS)).isInstanceOf(QueueClosedException.class);
    CompletableFuture<Void> room = first.whenRoomFor(2, executor);
    assertThat(room).isNotDone();
    executor.runAll();
    assertClosed(room, null);
    views.get(1).putAll(List.of(3));
    views.get(1).close();
    assertThat(receiver.untilEnded().iterator()).toIterable().containsExactly(1, 3);
  }

  @Test
  void aViewThatFailsClosesTheQueueAtOnce() {
    assumeTrue(manyProducers);
    List<Sender<Integer>> views = sender.split(3);
    views.get(0).close();
    views.get(1).close(cause);
    assertThat(views).allSatisfy(view -> assertThatThrownBy(() -> view.put(1)).hasCause(cause));
    assertThatThrownBy(receiver::take).hasCause(cause);
  }

  @Test
  void closingAViewLeavesItsWaitingInsertAlone() {
    assumeTrue(manyProducers);
    Sender<Integer> view = sender.split(2).get(0);
    fill();
    Background<Object> producer = runInBackground(() -> view.put(9));
    awaitUntil(producer::isParked);
    view.close();
    receiver.poll();
    producer.result();
  }

  @Test
  void aSingleProducerCannotBeSplitEvenThroughAView() {
    assumeFalse(manyProducers);
    Sender<Integer> only = sender.split(1).get(0);
    for (Sender<Integer> single : List.of(sender, only)) {
      assertThatThrownBy(() -> single.split(2))
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContaining("2 parts");
    }
    only.close();
    assertThat(sender.isClosed()).isTrue();
  }

  private void fill() {
    assertThat(sender.offerAll(Contract.range(0, CAPACITY + 1))).isEqualTo(CAPACITY);
  }

  private static void assertClosed(Future<?> future, Throwable expected) {
    assertThatThrownBy(future::get)
        .cause()
        .isInstanceOf(QueueClosedException.class)
        .extracting(Throwable::getCause)
        .isSameAs(expected);
  }

  /** Each future has an executor of its own, which the queue would keep reachable with it. */
  private static void giveUp(
      Function<Executor, CompletableFuture<?>> request, List<Reference<?>> gone) {
    Executor first = new ManualExecutor();
    Executor second = new ManualExecutor();
    request.apply(first).cancel(false);
    assertThatThrownBy(request.apply(second).orTimeout(1, MILLISECONDS)::get)
        .hasCauseInstanceOf(TimeoutException.class);
    gone.addAll(List.of(new WeakReference<>(first), new WeakReference<>(second)));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failure leaves the test to its time limit.
  private void produce(int from, int to, Executor loop) {
    for (int next = from; next < to; next++) {
      if (!sender.offer(next)) {
        int refused = next;
        sender.whenRoomFor(refused, loop).thenRunAsync(() -> produce(refused, to, loop), loop);
        return;
      }
    }
    sender.close();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // As above.
  private void consume(List<Integer> received, Executor loop, CompletableFuture<Void> done) {
    receiver.drainTo(received, CAPACITY);
    receiver
        .whenReadable(loop)
        .thenAccept(
            more -> {
              if (more) {
                consume(received, loop, done);
              } else {
                done.complete(null);
              }
            });
  }
}
