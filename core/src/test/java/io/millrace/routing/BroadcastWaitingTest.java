package io.millrace.routing;

import static io.millrace.routing.BroadcastTest.drain;
import static io.millrace.routing.BroadcastTest.numbers;
import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.callable;
import static io.millrace.testing.Threads.inBackground;
import static io.millrace.testing.Threads.runInBackground;
import static io.millrace.testing.Threads.together;
import static io.millrace.testing.Threads.virtualThreads;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.QueueClosedException;
import io.millrace.Receiver;
import io.millrace.routing.Broadcast.Subscription;
import io.millrace.testing.Background;
import io.millrace.testing.Threads.Action;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who waits on a broadcast, and what wakes them. */
class BroadcastWaitingTest {
  private final Broadcast<Integer> broadcast = Broadcast.withCapacity(2);

  /** Returns once the thread sleeps with no timer, so that only a wake-up can end its wait. */
  private static <T> Background<T> parked(Callable<T> work) {
    Background<T> waiter = inBackground(work);
    awaitUntil(() -> sleepsWithNoTimer(waiter));
    return waiter;
  }

  private static boolean sleepsWithNoTimer(Background<?> waiter) {
    return waiter.thread().getState() == Thread.State.WAITING;
  }

  private Background<Object> parkedPutting(int element) {
    return parked(callable(() -> broadcast.put(element)));
  }

  private void fill() {
    assertThat(List.of(1, 2)).allMatch(broadcast::offer);
  }

  @Test
  void aFastSubscriberIsWokenWhileASlowOneHasABacklog() throws InterruptedException {
    Subscription<Integer> slow = broadcast.subscribe();
    List<Subscription<Integer>> fast =
        List.of(broadcast.subscribe(), broadcast.subscribeEvicting());
    for (int element : List.of(1, 2)) {
      var takers = fast.stream().map(each -> parked(each::take)).toList();
      broadcast.put(element);
      assertThat(takers).extracting(Background::result).containsOnly(element);
    }
    assertThat(drain(slow)).containsExactly(1, 2);
  }

  @Test
  void threadsThatShareASubscriptionAreAllWoken() {
    Subscription<Integer> shared = broadcast.subscribe();
    var takers = List.of(parked(shared::take), parked(shared::take));
    fill();
    assertThat(takers).extracting(Background::result).containsExactlyInAnyOrder(1, 2);
  }

  @Test
  void aProducerWaitsForTheLastOfTheFullSubscriptions() {
    List<Subscription<Integer>> all = Stream.generate(broadcast::subscribe).limit(3).toList();
    fill();
    Background<Object> producer = parkedPutting(3);
    for (int index : List.of(1, 2, 0)) {
      assertThat(broadcast.offer(-1)).isFalse();
      assertThat(all.get(index).poll()).isEqualTo(1);
    }
    producer.result();
    assertThat(all).allSatisfy(each -> assertThat(drain(each)).containsExactly(2, 3));
  }

  @Test
  void oneBatchLetsInAsManyProducersAsItMakesRoomFor() {
    Subscription<Integer> subscription = broadcast.subscribe();
    fill();
    var producers = List.of(parkedPutting(3), parkedPutting(4));
    assertThat(subscription.drainTo(new ArrayList<>(), 2)).isEqualTo(2);
    producers.forEach(Background::result);
    assertThat(drain(subscription)).containsExactlyInAnyOrder(3, 4);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theSlowSubscriberLeavingLetsEveryProducerIn(boolean anotherStays) {
    Subscription<Integer> slow = broadcast.subscribe();
    fill();
    Subscription<Integer> other = broadcast.subscribe();
    if (!anotherStays) {
      other.close();
    }
    var producers = List.of(parkedPutting(3), parkedPutting(4));
    slow.close();
    producers.forEach(Background::result);
    assertThat(drain(other)).hasSize(anotherStays ? 2 : 0);
  }

  @Test
  void closingASubscriptionEndsItsReadersAndSelectsAndNoOthers() {
    Subscription<Integer> leaving = broadcast.subscribe();
    Receiver<Integer> select = Select.firstOf(List.of(leaving));
    var ended = List.of(parked(leaving::take), parked(select::take), parked(leaving::take));
    Background<Integer> staying = parked(broadcast.subscribe()::take);
    leaving.close();
    assertThat(ended)
        .extracting(Background::failure)
        .hasOnlyElementsOfType(QueueClosedException.class);
    fill();
    assertThat(staying.result()).isEqualTo(1);
  }

  @Test
  void closingTheBroadcastWakesEveryoneWithTheCause() {
    Subscription<Integer> full = broadcast.subscribe();
    fill();
    List<Background<?>> waiters =
        List.of(
            parkedPutting(3),
            parkedPutting(4),
            parked(broadcast.subscribe()::take),
            parked(broadcast.subscribeEvicting()::take),
            parked(Select.inTurn(List.of(broadcast.subscribe()))::take));
    IOException cause = new IOException();
    broadcast.close(cause);
    assertThat(waiters).allSatisfy(waiter -> assertThat(waiter.failure()).hasCause(cause));
    assertThat(drain(full)).containsExactly(1, 2);
  }

  @Test
  void aProducerThatIsInterruptedOrTimesOutInsertsNothing() throws InterruptedException {
    Subscription<Integer> subscription = broadcast.subscribe();
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> broadcast.put(0)).isInstanceOf(InterruptedException.class);
    fill();
    long start = System.nanoTime();
    assertThat(broadcast.offer(3, 10, MILLISECONDS)).isFalse();
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(MILLISECONDS.toNanos(10));
    assertThat(broadcast.offer(3, Long.MIN_VALUE, DAYS)).isFalse();
    Background<Boolean> producer = parked(() -> broadcast.offer(3, Long.MAX_VALUE, DAYS));
    producer.interrupt();
    assertThat(producer.failure()).isInstanceOf(InterruptedException.class);
    assertThat(drain(subscription)).containsExactly(1, 2);
  }

  @Test
  void aWaitingProducerLetsAForkJoinPoolAddAThread() throws Exception {
    Subscription<Integer> subscription = broadcast.subscribe();
    fill();
    ForkJoinPool pool = new ForkJoinPool(1);
    try {
      Future<Object> producer = pool.submit(callable(() -> broadcast.put(3)));
      awaitUntil(() -> subscription.stats().producerWaits() == 1);
      Future<Integer> reader = pool.submit(subscription::take);
      awaitUntil(producer::isDone);
      assertThat(reader.get()).isEqualTo(1);
    } finally {
      pool.shutdownNow();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 1024})
  void allSeeOneOrderWhateverTheNumberOfProducers(int capacity) {
    int each = Math.min(500 * capacity, 20_000);
    Broadcast<Integer> busy = Broadcast.withCapacity(capacity);
    AtomicInteger producing = new AtomicInteger(3);
    List<List<Integer>> seen = new ArrayList<>();
    List<Action> actions = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      List<Integer> own = numbers(i * each, (i + 1) * each);
      Subscription<Integer> subscription = busy.subscribe();
      List<Integer> got = new ArrayList<>();
      int batch = 1 + 100 * i;
      seen.add(got);
      actions.add(
          () -> {
            while (subscription.takeBatch(got, batch) > 0) {}
          });
      actions.add(
          () -> {
            for (Integer element : own) {
              busy.put(element);
            }
            if (producing.decrementAndGet() == 0) {
              busy.close();
            }
          });
    }
    together(Thread::new, actions);
    assertThat(seen.get(0)).isEqualTo(seen.get(1)).isEqualTo(seen.get(2));
    List<Integer> byProducer = new ArrayList<>(seen.get(0));
    byProducer.sort((left, right) -> left / each - right / each); // Keeps each producer's order.
    assertThat(byProducer).isEqualTo(numbers(0, 3 * each));
  }

  @Test
  void theEndOfAStreamArrivesAndThenEveryReaderSleepsWithNoTimer() throws InterruptedException {
    Broadcast<Integer> crowded = Broadcast.withCapacity(1024);
    LongAdder read = new LongAdder();
    List<Background<Object>> readers = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      Subscription<Integer> own = crowded.subscribe();
      Receiver<Integer> source = i % 2 == 0 ? own : Select.firstOf(List.of(own));
      readers.add(parked(callable(() -> source.consume(element -> read.increment()))));
    }
    for (int stream = 1; stream <= 5; stream++) {
      for (int i = 0; i < 5_001; i++) {
        crowded.put(i);
      }
      long expected = 8L * stream * 5_001;
      awaitUntil(() -> read.sum() == expected);
      readers.forEach(reader -> awaitUntil(() -> sleepsWithNoTimer(reader)));
    }
    crowded.close();
    readers.forEach(Background::result);
  }

  @Test
  void thousandsOfVirtualThreadsEachGetEverything() throws ReflectiveOperationException {
    ThreadFactory threads = virtualThreads();
    Broadcast<Integer> popular = Broadcast.withCapacity(16);
    List<Integer> sent = numbers(0, 100);
    List<Action> actions = new ArrayList<>();
    for (int i = 0; i < 5_000; i++) {
      Subscription<Integer> subscription = popular.subscribe();
      actions.add(
          () -> {
            List<Integer> got = new ArrayList<>();
            subscription.consume(got::add);
            assertThat(got).isEqualTo(sent);
          });
    }
    actions.add(
        () -> {
          try (popular) {
            for (Integer element : sent) {
              popular.put(element);
            }
          }
        });
    together(threads, actions);
  }

  /**
   * A subscriber that sleeps on a timer shows as TIMED_WAITING, and would be late for the burst.
   */
  @Test
  void lightTrafficLeavesNoSubscriberOnATimerBeforeABurst() throws InterruptedException {
    Broadcast<Integer> crowded = Broadcast.withCapacity(1024);
    LongAdder read = new LongAdder();
    List<Background<Object>> readers = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      Subscription<Integer> own = crowded.subscribe();
      readers.add(parked(callable(() -> own.consume(element -> read.increment()))));
    }
    for (int sent = 0; sent < 1_100; ) {
      for (int end = sent + (sent < 100 ? 2 : 1_000); sent < end; sent++) {
        crowded.put(sent);
      }
      long expected = (long) sent * readers.size();
      awaitUntil(
          () -> {
            assertThat(readers)
                .noneMatch(reader -> reader.thread().getState() == Thread.State.TIMED_WAITING);
            return read.sum() == expected;
          });
    }
    crowded.close();
    readers.forEach(Background::result);
  }

  @Test
  void subscribersThatTimeOutOrBlockInTheirOwnCodeHoldUpNoOther() throws InterruptedException {
    CompletableFuture<Object> release = new CompletableFuture<>();
    List<Background<Object>> obstacles = new ArrayList<>();
    Subscription<Integer> first = broadcast.subscribe();
    for (int i = 0; i < 4; i++) {
      Subscription<Integer> blocking = broadcast.subscribeEvicting();
      Subscription<Integer> impatient = broadcast.subscribeEvicting();
      obstacles.add(parked(Select.mapped(blocking, element -> release.join())::take));
      obstacles.add(
          runInBackground(
              () -> {
                while (!release.isDone()) {
                  impatient.poll(60, MICROSECONDS);
                }
              }));
    }
    Background<Object> reader = parked(callable(() -> first.consume(element -> {})));
    for (int i = 0; i < 2_000; i++) {
      broadcast.put(i);
    }
    release.complete("released");
    obstacles.forEach(Background::result);
    broadcast.close();
    reader.result();
  }

  @Test
  void aBulkInsertWakesSubscribersOnceItsElementsAreIn() {
    Broadcast<Integer> roomy = Broadcast.withCapacity(8);
    Subscription<Integer> subscription = roomy.subscribe();
    CompletableFuture<Integer> backlog =
        subscription.whenReadable(Runnable::run).thenApply(ready -> subscription.stats().size());
    assertThat(roomy.offerAll(numbers(0, 5))).isEqualTo(5);
    assertThat(backlog).isCompletedWithValue(5);
    assertThatThrownBy(() -> roomy.offerAll(Arrays.asList(5, null)))
        .hasMessageContaining("index 1");
    assertThat(drain(subscription)).isEqualTo(numbers(0, 5));
  }

  @Test
  void futuresGoByTheSlowestSubscriptionThatIsNotEvicting() {
    List<Subscription<Integer>> holding = List.of(broadcast.subscribe(), broadcast.subscribe());
    broadcast.subscribeEvicting();
    fill();
    List<CompletableFuture<Void>> futures =
        List.of(broadcast.whenRoomFor(3, Runnable::run), broadcast.whenDrainedTo(0, Runnable::run));
    drain(holding.get(0));
    assertThat(futures).noneMatch(Future::isDone);
    drain(holding.get(1));
    assertThat(futures).allMatch(Future::isDone);
  }
}
