package io.millrace.internal.routing.select;

import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.DerivedWaitQueue;
import io.millrace.internal.wait.FutureObserver;
import io.millrace.internal.wait.FutureResult;
import io.millrace.internal.wait.PendingFutures;
import io.millrace.internal.wait.Side;
import io.millrace.internal.wait.WaitLoop;
import io.millrace.internal.wait.WaitQueue;
import io.millrace.ring.WaitStrategy;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All of a select's sources as one thing to wait for. It skips those that have ended without a
 * cause.
 */
final class AnySource implements Side<Object>, PendingFutures.Conditions {
  private final List<Selectable<?>> sources;
  private final OpenIndexes open;
  private final DerivedWaitQueue waitQueue = new DerivedWaitQueue(this::openWaitQueues);
  private final WaitLoop<Object> waitLoop;

  /** Made for the first future. Guarded by this. */
  private @Nullable FutureObserver futures;

  AnySource(List<Selectable<?>> sources) {
    this.sources = sources;
    this.open = new OpenIndexes(sources.size());
    boolean parkAtOnce =
        sources.stream().anyMatch(source -> source.strategy() == WaitStrategy.PARK);
    this.waitLoop =
        new WaitLoop<>(this, waitQueue, parkAtOnce ? WaitStrategy.PARK : WaitStrategy.ADAPTIVE);
  }

  /** A caller waits among this source's own consumers, and in the same way. */
  AnySource(Selectable<?> source) {
    this.sources = List.of(source);
    this.open = new OpenIndexes(1);
    this.waitLoop = new WaitLoop<>(this, source.waitQueue(), source.strategy());
  }

  /** Returns true when the caller should poll the sources again, or false if the time ran out. */
  boolean await(long nanos) throws InterruptedException {
    return waitLoop.await(null, nanos) != null;
  }

  synchronized FutureObserver futures() {
    if (futures == null) {
      futures = new FutureObserver(waitQueue, this);
    }
    return futures;
  }

  /**
   * It looks at every open source, because a failure counts even if another source has an element.
   */
  @Override
  public @Nullable FutureResult toProceed() {
    FutureResult outcome = FutureResult.Success.ENDED;
    boolean anyElement = false;
    for (int i = open.next(0); i < sources.size(); i = open.next(i + 1)) {
      Selectable<?> source = sources.get(i);
      if (source.hasElement()) {
        anyElement = true;
        continue;
      }
      CloseReason reason = source.endReason();
      if (reason == null) {
        outcome = null;
      } else if (reason.isFailure()) {
        return reason;
      } else {
        markEnded(i);
      }
    }
    return anyElement ? FutureResult.Success.READY : outcome;
  }

  /** Returns whether a source has an element or has failed, or all have ended. */
  @Override
  public boolean mayProceed() {
    boolean allEnded = true;
    for (int i = open.next(0); i < sources.size(); i = open.next(i + 1)) {
      Selectable<?> source = sources.get(i);
      if (source.mayProceed()) {
        return true;
      }
      CloseReason reason = source.endReason();
      if (reason == null) {
        allEnded = false;
      } else if (reason.isFailure()) {
        return true;
      } else {
        markEnded(i);
      }
    }
    return allEnded;
  }

  @Override
  public boolean isReady() {
    return mayProceed();
  }

  /** Takes nothing, because a poll may block, and the caller must leave the wait queue first. */
  @Override
  public Object attempt(@Nullable Object unused) {
    return this;
  }

  /** Throws only if no source has failed. A failure is reported by the poll that reaches it. */
  @Override
  public void checkNotEnded() {
    for (int i = open.next(0); i < sources.size(); i = open.next(i + 1)) {
      if (!skipIfEnded(i)) {
        return;
      }
    }
    throw CloseReason.NORMAL.exception();
  }

  @Override
  public int threadsNeeded() {
    int most = 0;
    for (int i = open.next(0); i < sources.size(); i = open.next(i + 1)) {
      most = Math.max(most, sources.get(i).threadsNeeded());
    }
    return most;
  }

  @Override
  public void countWait() {
    for (int i = open.next(0); i < sources.size(); i = open.next(i + 1)) {
      sources.get(i).countWait();
    }
  }

  @Override
  public long moved() {
    return 0; // This is needed only after a failed attempt, and no attempt fails.
  }

  @Override
  public long available() {
    long sum = 0;
    for (int i = open.next(0); i < sources.size(); i = open.next(i + 1)) {
      Selectable<?> source = sources.get(i);
      if (source.hasElement()) {
        sum += source.size();
      } else {
        skipIfEnded(i);
      }
    }
    return sum;
  }

  /** Returns whether the source has ended without a cause. If so, later calls skip it. */
  private boolean skipIfEnded(int index) {
    boolean ended = sources.get(index).hasEndedNormally();
    if (ended) {
      markEnded(index);
    }
    return ended;
  }

  private void markEnded(int index) {
    open.markEnded(index);
    waitQueue.noteEndedSource();
  }

  private Iterator<WaitQueue> openWaitQueues() {
    List<WaitQueue> queues = new ArrayList<>();
    for (int i = open.next(0); i < sources.size(); i = open.next(i + 1)) {
      queues.add(sources.get(i).waitQueue());
    }
    return queues.iterator();
  }
}
