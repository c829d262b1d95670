package io.millrace.internal.routing.select;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.inBackground;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.Receiver;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.WaitQueue;
import io.millrace.ring.WaitStrategy;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphLayout;

/** Counts what a select asks of sources that the test controls. */
class SelectionTest {
  private final List<FakeSource> sources = Stream.generate(FakeSource::new).limit(1_000).toList();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sourcesThatHaveEndedAreNeverAskedAgain(boolean inTurn) throws Exception {
    FakeSource busy = sources.get(500);
    sources.forEach(source -> source.endReason = CloseReason.NORMAL);
    busy.endReason = null;
    Receiver<Object> select = inTurn ? Selection.inTurn(sources) : Selection.firstOf(sources);
    for (int round = 0; round < 3; round++) {
      sources.forEach(source -> source.calls = 0);
      assertThat(select.poll(5, MILLISECONDS)).isNull();
      select.drainTo(new ArrayList<>(), 1_000);
      busy.size = 3;
      assertThat(select.take()).isSameAs(busy);
      assertThat(select.poll()).isSameAs(busy);
      assertThat(select.drainTo(new ArrayList<>(), 1_000)).isOne();
    }
    assertThat(sources).filteredOn(source -> source.calls > 0).containsExactly(busy);
  }

  @Test
  void aSingleProducersLateElementIsFoundButCostsABusySourceNothing() throws Exception {
    FakeSource late = sources.get(0);
    FakeSource busy = sources.get(1);
    late.waitQueue = new WaitQueue(/* singleWaker= */ true);
    late.endReason = CloseReason.NORMAL;
    Receiver<Object> inner = Selection.mapped(Selection.inTurn(List.of(late)), element -> element);
    Receiver<Object> select = Selection.firstOf(List.of(inner, busy));
    assertThat(select.poll(5, MILLISECONDS)).isNull();
    late.calls = 0;
    busy.size = 1;
    assertThat(select.take()).isSameAs(busy);
    assertThat(late.calls).isZero();

    late.size = 3;
    assertThat(select.poll()).isSameAs(late);
    assertThat(select.take()).isSameAs(late);
    assertThat(select.drainTo(new ArrayList<>(), 1_000)).isOne();
  }

  @Test
  void aSelectThatIsNeverWithoutAWaiterStopsObservingASourceThatHasEnded() throws Exception {
    FakeSource ending = sources.get(1);
    Receiver<Object> select = Selection.inTurn(sources.subList(0, 3));
    CompletableFuture<Boolean> waiting = select.whenReadable(Runnable::run);
    long whileObserved = GraphLayout.parseInstance(ending.waitQueue).totalCount();
    ending.endReason = CloseReason.NORMAL;
    assertThat(select.poll(20, MILLISECONDS)).isNull();
    awaitUntil(
        () ->
            inBackground(() -> select.poll(1, MILLISECONDS)).result() == null
                && GraphLayout.parseInstance(ending.waitQueue).totalCount() == 3);
    assertThat(whileObserved).isGreaterThan(3);
    sources.get(0).size = 1;
    sources.get(0).waitQueue.wake();
    assertThat(waiting).isCompletedWithValue(true);
  }

  @Test
  void onlyACallThatMayWaitPauses() throws Exception {
    FakeSource source = sources.get(0);
    Receiver<Object> select = Selection.firstOf(List.of(source));
    source.size = 6;
    select.poll();
    select.poll(0, SECONDS);
    select.poll(-1, SECONDS);
    assertThat(source.pauses).isZero();
    assertThat(select.takeBatch(new ArrayList<>(), 3)).isEqualTo(3);
    assertThat(source.pauses).isOne();
    assertThat(select.poll(0, SECONDS)).isNull();
    assertThat(source.pauses).isOne();
    assertThat(source.waits).isZero();
  }

  @Test
  void everySourceOfOneCallGetsTheSameDeadline() throws Exception {
    Set<Long> deadlines = new HashSet<>();
    sources.forEach(source -> source.stalledDeadlines = deadlines);
    assertThat(Selection.inTurn(sources).poll(20, MILLISECONDS)).isNull();
    assertThat(deadlines).hasSize(1);
  }

  /** Its elements are itself. */
  private static final class FakeSource implements Receiver<Object>, Selectable<Object> {
    static {
      Selectables.register(
          new Selectables.Finder() {
            @Override
            @SuppressWarnings("unchecked")
            public <E> Selectable<E> sourceOf(Receiver<E> receiver) {
              return receiver instanceof FakeSource fake ? (Selectable<E>) fake : null;
            }
          });
    }

    WaitQueue waitQueue = new WaitQueue(false);
    CloseReason endReason;
    Set<Long> stalledDeadlines;
    int size;
    int calls;
    int pauses;
    int waits;

    @Override
    public Receiver<Object> receiver() {
      return this;
    }

    @Override
    public boolean mayProceed() {
      return size() > 0 || stalledDeadlines != null;
    }

    @Override
    public CloseReason endReason() {
      calls++;
      return endReason;
    }

    @Override
    public WaitQueue waitQueue() {
      calls++;
      return waitQueue;
    }

    @Override
    public WaitStrategy strategy() {
      return WaitStrategy.PARK;
    }

    @Override
    public void pace(int count) {
      calls++;
      pauses++;
    }

    @Override
    public Object pollBy(long deadline) {
      if (stalledDeadlines == null) {
        return poll();
      }
      stalledDeadlines.add(deadline);
      return null;
    }

    @Override
    public int size() {
      calls++;
      return size;
    }

    @Override
    public void countWait() {
      calls++;
      waits++;
    }

    @Override
    public Object poll() {
      size--;
      return this;
    }

    @Override
    public Object poll(long timeout, TimeUnit unit) {
      throw new AssertionError("A select does not wait in a source");
    }

    @Override
    public Object take() {
      throw new AssertionError("A select does not wait in a source");
    }

    @Override
    public int drainTo(Collection<Object> destination, int max) {
      throw new AssertionError("A select chooses a source for each element");
    }
  }
}
