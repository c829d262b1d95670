package io.millrace.locking;

import static io.millrace.testing.Threads.awaitCollected;
import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.runInBackground;
import static io.millrace.testing.Threads.together;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.BoundedQueue;
import io.millrace.QueueClosedException;
import io.millrace.Sender;
import io.millrace.pipeline.Pipeline;
import io.millrace.routing.Select;
import io.millrace.testing.Background;
import io.millrace.testing.Threads;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphLayout;

/** Waiting, user code and memory in the queues with keys. A string's key is its first letter. */
class KeyedQueuesTest {
  private static final Executor DIRECT = Runnable::run;

  private final FairQueue<String> fair = FairQueue.byKey(3, 1, KeyedQueuesTest::initial);
  private BinaryOperator<String> merge = String::concat;
  private final MergingQueue<String> merging =
      MergingQueue.byKey(2, KeyedQueuesTest::initial, (older, newer) -> merge.apply(older, newer));

  @Test
  void producersOnFullKeysStayAsleepAndHoldUpNobody() throws Exception {
    fair.addAll(List.of("a1", "b1"));
    List<Background<Object>> waiting = List.of(blockedPut(fair, "a2"), blockedPut(fair, "b2"));
    List<Long> parks = waiting.stream().map(KeyedQueuesTest::timesParked).toList();
    for (int i = 0; i < 100; i++) {
      fair.put("c");
      assertThat(fair.remove("c")).isTrue();
    }
    assertThat(waiting).map(KeyedQueuesTest::timesParked).isEqualTo(parks);
    fair.remove("b1");
    waiting.get(1).result();
    assertThatThrownBy(() -> fair.add("a3")).hasMessageContaining("for one key is 1");
    fair.close();
    assertThat(waiting.get(0).failure()).isInstanceOf(QueueClosedException.class);
  }

  @Test
  void roomGoesToAProducerThatCanUseIt() {
    fair.addAll(List.of("a1", "b1", "c1"));
    Background<Object> keyFull = blockedPut(fair, "c2");
    Background<Object> queueFull = blockedPut(fair, "d1");
    fair.poll();
    queueFull.result();
    fair.clear();
    keyFull.result();
  }

  @Test
  void theKeysOfWaitingProducersTakeTurns() throws Exception {
    FairQueue<String> queue = FairQueue.byKey(1, 9, KeyedQueuesTest::initial);
    queue.add("-");
    Stream.of("a", "a", "a", "b", "c").forEach(element -> blockedPut(queue, element));
    StringBuilder taken = new StringBuilder();
    while (taken.length() < 6) {
      taken.append(queue.take());
    }
    assertThat(taken).hasToString("-abcaa");
  }

  @Test
  void aFutureWaitsForItsOwnKeyAndForTheQueue() {
    fair.addAll(List.of("a1", "b1", "c1"));
    CompletableFuture<Void> forB = fair.whenRoomFor("b2", DIRECT);
    CompletableFuture<Void> forC = fair.whenRoomFor("c2", DIRECT);
    fair.poll();
    fair.setCapacity(1);
    fair.poll();
    assertThat(forB).isNotDone();
    fair.setCapacity(2);
    assertThat(forB).isCompleted();
    assertThat(forC).isNotDone();
    fair.close();
    assertThat(forC).isCompletedExceptionally();
  }

  @Test
  void waitingProducersMergeOnceTheirKeyIsQueuedThoughTheQueueIsFull() {
    merging.addAll(List.of("a", "b"));
    List<Background<Object>> producers =
        Stream.generate(() -> blockedPut(merging, "c")).limit(3).toList();
    merging.poll();
    producers.forEach(Background::result);
    assertThat(merging).containsExactly("b", "ccc");
    assertThat(merging.stats().toString()).contains("enqueued=5 dequeued=1 evicted=2");
  }

  @Test
  void aProducerThatRunsACallbackBeforeItWaitsUsesUpNoWakeUp() throws Exception {
    merging.setCapacity(1);
    CompletableFuture<Object> release = new CompletableFuture<>();
    CompletableFuture<Object> callback =
        merging.whenReadable(DIRECT).thenApply(ready -> release.join());
    Background<Object> busy = runInBackground(() -> merging.putAll(List.of("a", "b")));
    awaitUntil(busy::isParked);
    Background<Object> other = blockedPut(merging, "c");
    assertThat(merging.poll()).isEqualTo("a");
    other.result();
    release.complete("released");
    assertThat(List.of(merging.take(), merging.take(), callback.get()))
        .containsExactly("c", "b", "released");
  }

  @Test
  void anIteratorSparesAnElementThatHasBeenMergedSince() {
    merging.add("a");
    Iterator<String> iterator = merging.iterator();
    iterator.next();
    merging.add("a");
    iterator.remove();
    assertThat(merging).containsExactly("aa");
  }

  @Test
  void anIteratorCountsAMergeThatKeptTheOlderElementButNotOneThatWasUndone() {
    merge = (older, newer) -> newer.equals("a!") ? null : older;
    merging.add("a");
    Iterator<String> beforeMerge = merging.iterator();
    merging.add("a");
    Iterator<String> afterMerge = merging.iterator();
    assertThatThrownBy(() -> merging.addAll(List.of("a", "a!")))
        .isInstanceOf(NullPointerException.class);
    beforeMerge.next();
    beforeMerge.remove();
    assertThat(merging).containsExactly("a");
    afterMerge.next();
    afterMerge.remove();
    assertThat(merging).isEmpty();
  }

  @Test
  void anIteratorThatSawAMergeWhichWasThenUndoneSparesALaterOne() {
    List<Iterator<String>> iterators = new ArrayList<>();
    merge =
        (older, newer) -> {
          iterators.add(merging.iterator());
          return newer.equals("a!") ? null : older + newer;
        };
    merging.add("a1");
    assertThatThrownBy(() -> merging.addAll(List.of("a2", "a!")))
        .isInstanceOf(NullPointerException.class);
    merging.add("a3");
    assertThat(iterators.get(1).next()).isEqualTo("a1a2");
    iterators.get(1).remove();
    assertThat(merging).containsExactly("a1a3");
  }

  @Test
  void aMergeThatFailsChangesNothingEvenInABulkInsert() {
    merging.add("a");
    Map<Class<?>, Supplier<String>> failures =
        Map.of(
            NumberFormatException.class, () -> "" + Integer.parseInt("bad"),
            NullPointerException.class, () -> null,
            ConcurrentModificationException.class, merging::poll);
    failures.forEach(
        (expected, failing) -> {
          merge = (older, newer) -> newer.equals("a!") ? failing.get() : older + merging.size();
          assertThatThrownBy(() -> merging.offer("a!")).isInstanceOf(expected);
          assertThatThrownBy(() -> merging.offerAll(List.of("a", "b", "b", "a!")))
              .isInstanceOf(expected);
          assertThat(merging).containsExactly("a");
          assertThat(merging.stats().toString()).contains("enqueued=1 dequeued=0 evicted=0");
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"keyOf", "hashCode", "equals"})
  void aKeyThatThrowsLeavesTheQueueWholeAndRemovalsNeedNoKey(String guilty) {
    AtomicReference<String> failing = new AtomicReference<>("");
    Consumer<String> call = method -> assertThat(method).isNotEqualTo(failing.get());
    Function<Integer, Object> keyOf =
        element -> {
          call.accept("keyOf");
          return new Object() {
            @Override
            public int hashCode() {
              call.accept("hashCode");
              return 0;
            }

            @Override
            public boolean equals(Object other) {
              call.accept("equals");
              return false;
            }
          };
        };
    for (BoundedQueue<Integer> queue :
        List.<BoundedQueue<Integer>>of(
            FairQueue.byKey(9, 9, keyOf), MergingQueue.byKey(9, keyOf, Integer::sum))) {
      failing.set("");
      queue.addAll(List.of(1, 2, 3));
      failing.set(guilty);
      assertThatThrownBy(() -> queue.put(4)).isInstanceOf(AssertionError.class);
      assertThatThrownBy(() -> queue.offerAll(List.of(4))).isInstanceOf(AssertionError.class);
      assertThat(queue.remove(2)).isTrue();
      assertThat(Arrays.asList(queue.poll(), queue.poll(), queue.poll()))
          .containsExactly(1, 3, null);
    }
  }

  @Test
  void aSearchLeavesOutWhatItsOwnEqualsAppends() {
    FairQueue<Integer> queue = FairQueue.byKey(99, 99, number -> number % 3);
    queue.addAll(List.of(0, 3, 6));
    List<Object> compared = new ArrayList<>();
    Object appending =
        new Object() {
          @Override
          public boolean equals(Object other) {
            compared.add(other);
            return !queue.add(100 + compared.size());
          }

          @Override
          public int hashCode() {
            return 0;
          }
        };
    assertThat(queue.contains(appending)).isFalse();
    assertThat(compared).containsExactly(0, 3, 6);
  }

  @Test
  void badArgumentsAreNamed() {
    assertThatThrownBy(() -> FairQueue.byKey(1, 0, KeyedQueuesTest::initial))
        .hasMessageContaining("perKey")
        .hasMessageContaining("is 0");
    assertThatThrownBy(() -> FairQueue.byKey(1, 1, element -> null).offer(1))
        .isInstanceOf(NullPointerException.class)
        .hasMessageContaining("keyOf");
    assertThatThrownBy(() -> MergingQueue.byKey(1, KeyedQueuesTest::initial, null))
        .hasMessage("merge");
  }

  @Test
  @Tag("slow")
  void aMillionKeysThatHaveComeAndGoneLeaveNothing() {
    for (BoundedQueue<Integer> queue :
        List.<BoundedQueue<Integer>>of(
            FairQueue.byKey(1_000_000, 1, key -> key),
            MergingQueue.byKey(1_000_000, key -> key, Integer::sum))) {
      IntStream.range(0, 1_000_000).forEach(queue::add);
      queue.removeIf(key -> key % 3 == 0);
      queue.drainTo(new ArrayList<>(), 300_000);
      while (queue.poll() != null) {}
      assertThat(GraphLayout.parseInstance(queue).totalSize()).isLessThan(20_000);
    }
  }

  @Test
  void waitersThatGiveUpLeaveNoKeyBehind() throws Exception {
    FairQueue<Object> queue = FairQueue.byKey(1, 1, key -> key);
    queue.add("fills it");
    Object key = new Object();
    Reference<Object> reference = new WeakReference<>(key);
    assertThat(queue.offer(key, 1, MILLISECONDS)).isFalse();
    queue.whenRoomFor(key, DIRECT).cancel(false);
    key = null;
    awaitCollected(reference);
    assertThat(queue).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void manyProducersOnFewKeysAllFinish(int perKey) {
    FairQueue<Integer> queue = FairQueue.byKey(3, perKey, number -> number % 4);
    MergingQueue<long[]> sums =
        MergingQueue.byKey(
            perKey, pair -> pair[0], (older, newer) -> new long[] {older[0], older[1] + newer[1]});
    List<Threads.Action> actions = new ArrayList<>();
    for (Sender<Integer> part : queue.split(8)) {
      int key = actions.size();
      actions.add(
          () -> {
            try (part) {
              for (int i = 0; i < 1_000; i++) {
                part.put(key);
              }
            }
          });
    }
    for (Sender<long[]> part : sums.split(3)) {
      actions.add(
          () -> {
            try (part) {
              for (int number : queue.untilEnded()) {
                part.put(new long[] {number, 1});
              }
            }
          });
    }
    long[] counts = new long[8];
    actions.add(
        () ->
            Pipeline.fromReceiver(Select.firstOf(List.of(sums)))
                .forEach(pair -> counts[(int) pair[0]] += pair[1]));
    together(Thread::new, actions);
    assertThat(counts).containsOnly(1_000);
  }

  private static Background<Object> blockedPut(BoundedQueue<String> queue, String element) {
    long before = queue.stats().producerWaits();
    Background<Object> producer = runInBackground(() -> queue.put(element));
    awaitUntil(() -> queue.stats().producerWaits() > before && producer.isParked());
    return producer;
  }

  private static long timesParked(Background<?> waiter) {
    return ManagementFactory.getThreadMXBean()
        .getThreadInfo(waiter.thread().getId())
        .getWaitedCount();
  }

  private static char initial(String text) {
    return text.charAt(0);
  }
}
