package io.millrace.contract;

import static io.millrace.testing.Threads.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.QueueClosedException;
import io.millrace.Receiver;
import io.millrace.testing.Background;
import io.millrace.testing.ManualExecutor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The contract of {@code whenReadable} and {@code untilEnded}, on each of the {@link Receivers}.
 */
@ParameterizedClass(name = "{0}")
@MethodSource("io.millrace.contract.Receivers#all")
class ReadableTest {
  private final Throwable cause = new IOException("disk full");
  private final ManualExecutor executor = new ManualExecutor();
  private final Receivers.Subject subject;
  private final Feed feed;
  private final Receiver<Integer> receiver;

  ReadableTest(Receivers.Subject subject) {
    this.subject = subject;
    this.feed = subject.withCapacity().apply(4);
    this.receiver = feed.receiver();
  }

  @Test
  void anInsertCompletesEveryFutureInATaskAndNoneTakesTheElement() throws Exception {
    List<CompletableFuture<Boolean>> futures =
        new ArrayList<>(List.of(receiver.whenReadable(executor), receiver.whenReadable(executor)));
    assertThat(executor.size()).isZero();
    feed.put(7);
    futures.add(receiver.whenReadable(executor));
    awaitUntil(() -> executor.size() == 3);
    assertThat(futures).noneMatch(Future::isDone);
    assertThat(receiver.poll()).isEqualTo(7);
    executor.runAll();
    assertThat(futures).allSatisfy(future -> assertThat(future).isCompletedWithValue(true));
    assertThat(receiver.whenReadable(Runnable::run)).isNotDone();
  }

  @Test
  void theEndGivesFalseButOnlyAfterTheLastElement() throws Exception {
    feed.put(1);
    feed.close();
    assertThat(receiver.whenReadable(Runnable::run)).isCompletedWithValue(true);
    receiver.poll();
    assertThat(receiver.whenReadable(Runnable::run)).isCompletedWithValue(false);
  }

  @Test
  void aCloseCompletesAPendingFuture() throws Exception {
    CompletableFuture<Boolean> future = receiver.whenReadable(Runnable::run);
    feed.close();
    assertThat(future.get()).isFalse();
  }

  @Test
  void aCloseWithACauseFailsPendingAndLaterFutures() {
    CompletableFuture<Boolean> pending = receiver.whenReadable(Runnable::run);
    feed.close(cause);
    for (CompletableFuture<Boolean> future :
        List.of(pending, receiver.whenReadable(Runnable::run))) {
      assertThatThrownBy(future::get)
          .cause()
          .isInstanceOf(QueueClosedException.class)
          .cause()
          .isSameAs(cause);
    }
  }

  @Test
  void aFutureUsesUpNoWakeUpAndOneThatIsCancelledDisturbsNoOther() throws Exception {
    CompletableFuture<Boolean> cancelled = receiver.whenReadable(executor);
    receiver.whenReadable(task -> {}).getNow(false);
    Background<Integer> blocked =
        Contract.blocked(
            receiver::take, feed::waits, !subject.traits().contains(Receivers.Trait.NEVER_PARKS));
    CompletableFuture<Boolean> later = receiver.whenReadable(Runnable::run);
    cancelled.cancel(false);
    feed.put(1, 2);
    assertThat(blocked.result()).isEqualTo(1);
    assertThat(later.get()).isTrue();
    assertThat(executor.size()).isZero();
  }

  @Test
  void anExecutorThatThrowsFailsOnlyItsOwnFuture() throws Exception {
    RuntimeException refusal = new RejectedExecutionException();
    Executor refusing =
        task -> {
          throw refusal;
        };
    CompletableFuture<Boolean> refused = receiver.whenReadable(refusing);
    CompletableFuture<Boolean> served = receiver.whenReadable(Runnable::run);
    feed.put(1);
    assertThatThrownBy(refused::get).cause().isSameAs(refusal);
    assertThatThrownBy(receiver.whenReadable(refusing)::get).cause().isSameAs(refusal);
    assertThat(served.get()).isTrue();
    assertThatThrownBy(() -> receiver.whenReadable(null)).hasMessage("executor");
  }

  @Test
  void untilEndedTakesEachElementOnceAndThenEnds() throws Exception {
    feed.put(1, 2, 3);
    feed.close();
    Iterator<Integer> iterator = receiver.untilEnded().iterator();
    assertThat(List.of(iterator.hasNext(), iterator.hasNext())).containsOnly(true);
    assertThat(feed.size()).isEqualTo(2);
    assertThat(List.of(iterator.next(), iterator.next(), iterator.next())).containsExactly(1, 2, 3);
    assertThat(iterator.hasNext()).isFalse();
    assertThatThrownBy(iterator::next).isInstanceOf(NoSuchElementException.class);
  }

  @Test
  void untilEndedReportsAnInterruptAndACause() throws Exception {
    feed.put(1);
    feed.close(cause);
    Iterator<Integer> iterator = receiver.untilEnded().iterator();
    Thread.currentThread().interrupt();
    assertThatThrownBy(iterator::hasNext).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(iterator.next()).isEqualTo(1);
    assertThatThrownBy(iterator::hasNext).isInstanceOf(QueueClosedException.class).hasCause(cause);
  }
}
