package io.millrace.flow;

import static io.millrace.testing.Threads.awaitCollected;
import static io.millrace.testing.Threads.runInBackground;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.BoundedQueue;
import io.millrace.Receiver;
import io.millrace.Sender;
import io.millrace.locking.WeightedQueue;
import io.millrace.ring.RingQueue;
import io.millrace.ring.WaitStrategy;
import io.millrace.routing.Broadcast;
import io.millrace.routing.Select;
import io.millrace.testing.Kind;
import io.millrace.testing.ManualExecutor;
import java.io.IOException;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@link Flows} promises beyond the specification, whose own tests are in stress-tests. */
@ParameterizedClass
@EnumSource(names = {"SPSC", "LOCK_FREE", "DEQUE"})
class FlowsTest {
  private static final Executor DIRECT = Runnable::run;

  /** It is a checked exception, which code in other languages throws freely. */
  private final Exception cause = new IOException("broken");

  private final Executor refusing =
      task -> {
        throw throwCause();
      };
  private final ManualExecutor executor = new ManualExecutor();
  private final BoundedQueue<Integer> queue;

  FlowsTest(Kind kind) {
    queue = kind.create(4, WaitStrategy.ADAPTIVE);
  }

  // publisher

  @Test
  void itTakesOnlyWhatIsAskedForAndLeavesTheRestAfterACancel() {
    queue.addAll(List.of(1, 2, 3, 4));
    Recorder recorder = subscribe(Flows.publisher(queue, DIRECT), 0);
    assertThat(queue).hasSize(4);
    recorder.subscription.request(2);
    recorder.subscription.cancel();
    recorder.subscription.request(2);
    assertThat(recorder.signals).containsExactly(1, 2);
    assertThat(queue).containsExactly(3, 4);
  }

  @Test
  void anElementThatWasTakenIsDeliveredThoughTheSubscriberCancelsMeanwhile() {
    Recorder recorder = new Recorder(9);
    Flows.publisher(
            Select.<Integer, Integer>mapped(
                queue,
                element -> {
                  recorder.subscription.cancel();
                  return element;
                }),
            DIRECT)
        .subscribe(recorder);
    queue.addAll(List.of(1, 2));
    assertThat(recorder.signals).containsExactly(1);
    assertThat(queue).containsExactly(2);
  }

  @Test
  void subscribersTakeTurnsAndAllHearOfTheEnd() {
    Flow.Publisher<Integer> publisher = Flows.publisher(queue, DIRECT);
    List<Recorder> recorders =
        List.of(subscribe(publisher, 9), subscribe(publisher, 0), subscribe(publisher, 9));
    queue.addAll(List.of(1, 2, 3, 4));
    queue.close(cause);
    assertThat(recorders)
        .extracting(each -> each.signals)
        .containsExactly(List.of(1, 3, cause), List.of(cause), List.of(2, 4, cause));
  }

  @Test
  void theEndIsReportedWithoutDemandAndAWaitingElementCausesNoSpin() {
    Recorder recorder = subscribe(Flows.publisher(queue, executor), 0);
    queue.add(1);
    executor.runAll();
    recorder.subscription.request(1);
    executor.runAll();
    queue.close();
    executor.runAll();
    assertThat(recorder.signals).containsExactly(1, "complete");
  }

  @Test
  void aBusyStreamLetsOtherTasksRunAndNoticesASourceThatHasFailed() {
    BoundedQueue<Integer> busy = filled(10_000);
    Recorder recorder =
        subscribe(Flows.publisher(Select.firstOf(List.of(busy, queue)), executor), Long.MAX_VALUE);
    executor.runOne();
    assertThat(recorder.signals).hasSizeBetween(100, 500);
    queue.close(cause);
    executor.runAll();
    assertThat(recorder.signals).hasSizeLessThan(1_000).endsWith(cause);
  }

  @Test
  void anExecutorOrAFunctionThatThrowsEndsInOnError() {
    queue.addAll(List.of(1, 2));
    assertThat(subscribe(Flows.publisher(queue, refusing), 9).signals).containsExactly(cause);
    Receiver<Integer> throwing =
        Select.mapped(
            queue,
            element -> {
              throw throwCause();
            });
    assertThat(subscribe(Flows.publisher(throwing, DIRECT), 9).signals).containsExactly(cause);
    assertThat(queue).containsExactly(2);
  }

  @Test
  void aCancelledPublisherLeavesNothingOnItsQueue() {
    Flow.Publisher<Integer> publisher = Flows.publisher(queue, DIRECT);
    subscribe(publisher, 1).subscription.cancel();
    Reference<?> reference = new WeakReference<>(publisher);
    publisher = null;
    awaitCollected(reference);
  }

  // multicast

  @Test
  void eachSubscriptionIsOpenedFirstAndClosedHoweverItEnds() {
    Broadcast<Integer> broadcast = Broadcast.withCapacity(2);
    Flow.Publisher<Integer> publisher = Flows.multicast(broadcast::subscribe, executor);
    Recorder cancelling = subscribe(publisher, 0);
    Recorder misbehaving = subscribe(publisher, 0);
    Recorder reading = subscribe(publisher, 9);
    assertThat(broadcast.offerAll(List.of(1, 2, 3))).isEqualTo(2);
    cancelling.subscription.cancel();
    assertThat(broadcast.subscribers()).isEqualTo(2);
    misbehaving.subscription.request(0);
    broadcast.close();
    executor.runAll();
    assertThat(reading.signals).containsExactly(1, 2, "complete");
    assertThat(misbehaving.signals).singleElement().isInstanceOf(IllegalArgumentException.class);
    assertThat(broadcast.subscribers()).isZero();
  }

  @Test
  void aSubscriberThatThrowsIsReportedAndHoldsUpNoProducer() {
    Broadcast<Integer> broadcast = Broadcast.withCapacity(1);
    Flows.multicast(broadcast::subscribe, DIRECT)
        .subscribe(
            new Recorder(9) {
              @Override
              public void onNext(Integer element) {
                throw throwCause();
              }
            });
    List<Throwable> uncaught = new ArrayList<>();
    runInBackground(
            () -> {
              Thread.currentThread()
                  .setUncaughtExceptionHandler((thread, thrown) -> uncaught.add(thrown));
              broadcast.putAll(List.of(1, 2, 3));
            })
        .result();
    assertThat(uncaught).containsExactly(cause);
  }

  @Test
  void aSupplierThatThrowsEndsInOnError() {
    assertThat(
            subscribe(
                    Flows.multicast(
                        () -> {
                          throw throwCause();
                        },
                        DIRECT),
                    0)
                .signals)
        .containsExactly(cause);
  }

  // subscriber

  @Test
  void aFullQueueHoldsThePublisherBackAndAnErrorComesAfterTheElements() {
    BoundedQueue<Integer> source = filled(100);
    source.close(cause);
    Flows.publisher(source, DIRECT).subscribe(Flows.subscriber(queue, DIRECT));
    assertThat(source.size()).isGreaterThanOrEqualTo(100 - 64 - queue.capacity());
    List<Integer> received = new ArrayList<>();
    assertThatThrownBy(() -> queue.consume(received::add)).hasCause(cause);
    assertThat(received).isEqualTo(IntStream.range(0, 100).boxed().toList());
  }

  @Test
  void anElementThatIsMadeInsideARequestIsInsertedAtOnce() {
    Flow.Subscriber<Integer> subscriber = Flows.subscriber(queue, DIRECT);
    List<Integer> replies = new ArrayList<>();
    subscriber.onSubscribe(
        new Flow.Subscription() {
          @Override
          public void request(long count) {
            while (replies.size() < 3) {
              subscriber.onNext(replies.size());
              replies.add(queue.poll());
            }
          }

          @Override
          public void cancel() {}
        });
    assertThat(replies).containsExactly(0, 1, 2);
  }

  @Test
  void aPublisherThatAnswersInsideEachRequestDoesNotHogTheExecutor() {
    BoundedQueue<Integer> sink = RingQueue.lockFree(100_000);
    Flows.publisher(filled(50_000), DIRECT).subscribe(Flows.subscriber(sink, executor));
    executor.runOne();
    assertThat(sink).hasSizeBetween(100, 500);
  }

  @Test
  void aClosedSinkCancelsTheSubscription() {
    Broadcast<Integer> broadcast = Broadcast.withCapacity(8);
    Flows.multicast(broadcast::subscribe, DIRECT).subscribe(Flows.subscriber(queue, DIRECT));
    broadcast.offerAll(List.of(1, 2, 3, 4, 5));
    queue.close();
    assertThat(broadcast.subscribers()).isZero();
    assertThat(queue).containsExactly(1, 2, 3, 4);
  }

  @Test
  void anOfferOrAnExecutorThatThrowsCancelsAndClosesTheSink() {
    Broadcast<Integer> broadcast = Broadcast.withCapacity(8);
    BoundedQueue<Integer> throwing =
        WeightedQueue.blocking(
            1,
            1,
            element -> {
              throw throwCause();
            });
    Flows.multicast(broadcast::subscribe, DIRECT).subscribe(Flows.subscriber(throwing, DIRECT));
    Flows.multicast(broadcast::subscribe, DIRECT).subscribe(Flows.subscriber(queue, refusing));
    broadcast.offer(1);
    assertThat(broadcast.subscribers()).isZero();
    assertThatThrownBy(throwing::take).hasCause(cause);
    assertThatThrownBy(queue::take).hasCause(cause);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void severalPublishersFillOneQueueWithoutRecursion(boolean direct) throws Exception {
    Executor shared = direct ? DIRECT : ForkJoinPool.commonPool();
    BoundedQueue<Integer> merged = RingQueue.mpsc(3);
    for (Sender<Integer> part : merged.split(3)) {
      BoundedQueue<Integer> source = filled(30_000);
      source.close();
      Flows.publisher(source, shared).subscribe(Flows.subscriber(part, shared));
    }
    BoundedQueue<Integer> result = RingQueue.lockFree(Integer.MAX_VALUE);
    Flows.publisher(merged, shared).subscribe(Flows.subscriber(result, shared));
    int[] counts = new int[30_000];
    result.consume(element -> counts[element]++);
    assertThat(counts).containsOnly(3);
  }

  @SuppressWarnings("unchecked")
  private <X extends Exception> RuntimeException throwCause() throws X {
    throw (X) cause;
  }

  private static BoundedQueue<Integer> filled(int size) {
    BoundedQueue<Integer> full = RingQueue.lockFree(size);
    IntStream.range(0, size).forEach(full::add);
    return full;
  }

  private static Recorder subscribe(Flow.Publisher<Integer> publisher, long demand) {
    Recorder recorder = new Recorder(demand);
    publisher.subscribe(recorder);
    return recorder;
  }

  private static class Recorder implements Flow.Subscriber<Integer> {
    final List<Object> signals = Collections.synchronizedList(new ArrayList<>());
    final long demand;
    Flow.Subscription subscription;

    Recorder(long demand) {
      this.demand = demand;
    }

    @Override
    public void onSubscribe(Flow.Subscription given) {
      subscription = given;
      if (demand > 0) {
        given.request(demand);
      }
    }

    @Override
    public void onNext(Integer element) {
      signals.add(element);
    }

    @Override
    public void onError(Throwable failure) {
      signals.add(failure);
    }

    @Override
    public void onComplete() {
      signals.add("complete");
    }
  }
}
