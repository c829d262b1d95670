package io.millrace.routing;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.millrace.BoundedQueue;
import io.millrace.QueueClosedException;
import io.millrace.Receiver;
import io.millrace.locking.BoundedDeque;
import io.millrace.ring.RingQueue;
import io.millrace.testing.Threads;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Which source a select takes from, and what it makes of their ends. */
class SelectTest {
  private final Throwable cause = new IOException("disk full");
  private final List<Object> destination = new ArrayList<>();
  private final BoundedQueue<Integer> ones = RingQueue.lockFree(8);
  private final BoundedQueue<Integer> tens = BoundedDeque.blocking(8);
  private final BoundedQueue<Integer> hundreds = RingQueue.spsc(8);
  private final List<BoundedQueue<Integer>> all = List.of(ones, tens, hundreds);

  @Test
  void firstOfAsksTheEarlierSourcesAgainForEachElement() throws Exception {
    Receiver<Integer> select = Select.firstOf(all);
    hundreds.addAll(List.of(100, 200));
    tens.addAll(List.of(10, 20));
    assertThat(select.take()).isEqualTo(10);
    ones.add(1);
    select.drainTo(destination, 9);
    assertThat(destination).containsExactly(1, 20, 100, 200);
  }

  @Test
  void inTurnGoesOnAfterTheSourceThatItTookFromLast() throws Exception {
    Receiver<Integer> select = Select.inTurn(all);
    ones.addAll(List.of(1, 2, 3, 4));
    hundreds.addAll(List.of(100, 200));
    select.takeBatch(destination, 3);
    tens.add(10);
    select.drainTo(destination, 9);
    assertThat(destination).containsExactly(1, 100, 2, 10, 200, 3, 4);
    assertThat(select.poll()).isNull(); // A call that finds nothing does not move the turn.
    all.forEach(queue -> queue.add(queue == tens ? 1 : 0));
    assertThat(select.poll()).isEqualTo(1);
  }

  @Test
  void anElementThatAFunctionRefusesUsesUpItsSourcesTurn() throws Exception {
    Receiver<Integer> select =
        Select.inTurn(List.of(Select.mapped(ones, one -> Math.floorDiv(one, 0)), tens));
    ones.addAll(List.of(1, 2));
    tens.addAll(List.of(10, 20));
    assertThrows(ArithmeticException.class, select::take);
    assertThat(select.take()).isEqualTo(10);
    assertThrows(ArithmeticException.class, select::poll);
    assertThat(select.poll()).isEqualTo(20);
  }

  @Test
  void aSelectWithinAnotherKeepsItsOwnTurn() {
    Receiver<Integer> inner = Select.inTurn(List.of(tens, hundreds));
    Receiver<Integer> outer = Select.firstOf(List.of(ones, inner));
    tens.addAll(List.of(10, 20));
    hundreds.addAll(List.of(100, 200));
    assertThat(inner.poll()).isEqualTo(10);
    ones.add(1);
    outer.drainTo(destination, 9);
    assertThat(destination).containsExactly(1, 100, 20, 200);
  }

  @Test
  void aSourceThatIsListedTwiceGetsTwoTurns() {
    ones.addAll(List.of(1, 2, 3, 4));
    tens.addAll(List.of(10, 20));
    Select.inTurn(List.of(ones, ones, tens)).drainTo(destination, 9);
    assertThat(destination).containsExactly(1, 2, 10, 3, 4, 20);
  }

  @Test
  void theListIsCopied() {
    List<Receiver<Integer>> sources = new ArrayList<>(all);
    Receiver<Integer> select = Select.firstOf(sources);
    sources.clear();
    tens.add(10);
    assertThat(select.poll()).isEqualTo(10);
  }

  @Test
  void aLongDrainTakesWhatThereIs() {
    List<BoundedQueue<Integer>> many =
        IntStream.range(0, 1_000).<BoundedQueue<Integer>>mapToObj(i -> RingQueue.mpmc(2)).toList();
    IntStream.range(0, 2_000).forEach(i -> many.get(i % 1_000).add(i));
    assertThat(Select.inTurn(many).drainTo(destination, Integer.MAX_VALUE)).isEqualTo(2_000);
    assertThat(destination).isEqualTo(IntStream.range(0, 2_000).boxed().toList());
  }

  // Mapping

  @Test
  void mappedLetsTypesMeet() {
    BoundedQueue<String> words = RingQueue.lockFree(2);
    words.add("two");
    ones.add(1);
    Select.<CharSequence>inTurn(List.of(Select.mapped(ones, n -> "#" + n), words))
        .drainTo(destination, 9);
    assertThat(destination).containsExactly("#1", "two");
  }

  @Test
  void aFunctionThatFailsUsesUpOnlyItsElement() {
    tens.addAll(List.of(2, 0, 1, 3));
    Receiver<Integer> select = Select.mapped(tens, n -> n == 1 ? null : Integer.valueOf(6 / n));
    assertThrows(ArithmeticException.class, () -> select.takeBatch(destination, 9));
    assertThatNullPointerException().isThrownBy(select::take).withMessageContaining("function");
    assertThat(destination).containsExactly(3);
    assertThat(tens).containsExactly(3);
  }

  @Test
  void aFunctionThatMeetsAClosedQueueDoesNotPassForTheEnd() {
    ones.addAll(List.of(1, 2));
    tens.close();
    assertThatIllegalStateException()
        .isThrownBy(() -> Select.mapped(ones, tens::add).consume(destination::add))
        .withCauseInstanceOf(QueueClosedException.class);
    assertThat(ones).containsExactly(2);
  }

  @Test
  void theFunctionRunsWithNoLockHeld() {
    tens.addAll(List.of(10, 20));
    Select.mapped(tens, n -> Threads.inBackground(tens::size).result()).drainTo(destination, 9);
    assertThat(destination).containsExactly(1, 0);
  }

  // The end

  @Test
  void closedSourcesDeliverTheirLastElementsAndDropOut() throws Exception {
    Receiver<Integer> select = Select.firstOf(all);
    ones.add(1);
    tens.add(10);
    ones.close();
    tens.close();
    assertThat(List.of(select.take(), select.take())).containsExactly(1, 10);
    assertThat(select.poll(0, DAYS)).isNull();
    hundreds.add(100);
    hundreds.close();
    select.consume(destination::add);
    assertThat(destination).containsExactly(100);
  }

  @Test
  void aSourceThatWasClosedBeforeTheSelectWasMadeHasEnded() {
    all.forEach(BoundedQueue::close);
    assertThat(assertThrows(QueueClosedException.class, Select.inTurn(all)::take)).hasNoCause();
  }

  @Test
  void aFailureIsThrownOnComingToItAndTheOthersKeepTheirElements() throws Exception {
    Receiver<Integer> select = Select.firstOf(all);
    ones.add(1);
    tens.add(10);
    tens.close(cause);
    hundreds.addAll(List.of(100, 200));
    assertThat(List.of(select.take(), select.take())).containsExactly(1, 10);
    assertThat(assertThrows(QueueClosedException.class, select::take)).hasCause(cause);
    assertThrows(QueueClosedException.class, () -> select.takeBatch(destination, 9));
    assertThat(select.poll()).isEqualTo(100);
    assertThat(select.drainTo(destination, 9)).isEqualTo(1);
  }

  @Test
  void batchesFromBusySourcesDoNotHideAFailure() throws Exception {
    Receiver<Integer> select = Select.inTurn(all);
    ones.addAll(List.of(1, 2));
    tens.close(cause);
    hundreds.addAll(List.of(100, 200));
    assertThat(select.takeBatch(destination, 2)).isEqualTo(1);
    assertThat(assertThrows(QueueClosedException.class, () -> select.takeBatch(destination, 2)))
        .hasCause(cause);
  }

  // Bad input

  @Test
  void aBadSourceIsNamed() {
    Receiver<?> foreign =
        (Receiver<?>)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Receiver.class},
                (proxy, method, arguments) -> null);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Select.firstOf(List.of()))
        .withMessageContaining("empty");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Select.inTurn(List.of(ones, foreign)))
        .withMessageContainingAll("sources[1]", foreign.getClass().getName());
    assertThatIllegalArgumentException().isThrownBy(() -> Select.mapped(foreign, same -> same));
    assertThatNullPointerException()
        .isThrownBy(() -> Select.firstOf(Arrays.asList(ones, null)))
        .withMessage("sources[1]");
    assertThatNullPointerException()
        .isThrownBy(() -> Select.mapped(ones, null))
        .withMessage("function");
  }

  @Test
  void aSourceCannotBeTheDestination() {
    Receiver<Integer> select = Select.firstOf(List.of(ones, Select.inTurn(List.of(tens))));
    ones.add(1);
    assertThatIllegalArgumentException().isThrownBy(() -> select.drainTo(tens, 1));
    assertThatIllegalArgumentException().isThrownBy(() -> select.takeBatch(ones, 1));
    assertThat(select.drainTo(hundreds, 1)).isEqualTo(1);
  }

  @Test
  void codeUnderAQueuesLockMayNotWaitOnASelectOverIt() {
    Receiver<Integer> select = Select.firstOf(List.of(tens));
    tens.add(10);
    @SuppressWarnings("serial")
    List<Integer> waitingDestination =
        new ArrayList<>() {
          @Override
          public boolean add(Integer element) {
            assertThat(select.poll()).isNull();
            assertThatIllegalStateException()
                .isThrownBy(select::take)
                .withMessageContaining("lock");
            return super.add(element);
          }
        };
    assertThat(tens.drainTo(waitingDestination)).isEqualTo(1);
  }

  @Test
  void aFutureFailsForADrainedSourceWithACauseThoughAnotherHasElements() {
    BoundedQueue<Integer> busy = RingQueue.lockFree(2);
    BoundedQueue<Integer> failing = RingQueue.lockFree(2);
    Receiver<Integer> both = Select.firstOf(List.of(busy, failing));
    Throwable failure = new IOException();
    busy.add(1);
    failing.add(2);
    failing.close(failure);
    assertThat(both.whenReadable(Runnable::run)).isCompletedWithValue(true);
    failing.clear();
    assertThatThrownBy(both.whenReadable(Runnable::run)::join).hasRootCause(failure);
  }
}
