package io.millrace.internal.routing.select;

import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.SeveralLines;
import io.millrace.internal.wait.Side;
import io.millrace.internal.wait.WaitLoop;
import io.millrace.ring.WaitStrategy;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** All of a select's sources as one thing to wait for. */
final class AnySource implements Side<Object> {
  /** What a wait gives if it has taken nothing, and its caller should come to the sources again. */
  static final Object LOOK_AGAIN = new Object();

  private final List<Selectable<?>> sources;
  private final @Nullable Supplier<? extends @Nullable Object> pollInLine;
  private final WaitLoop<Object> waiters;

  /** If {@code pollInLine} is given, a waiter calls it before it leaves the sources' lines. */
  AnySource(
      List<Selectable<?>> sources, @Nullable Supplier<? extends @Nullable Object> pollInLine) {
    this.pollInLine = pollInLine;
    this.sources = sources;
    this.waiters = new WaitLoop<>(this, new SeveralLines(sources), strategyOf(sources));
  }

  private static WaitStrategy strategyOf(List<Selectable<?>> sources) {
    for (Selectable<?> source : sources) {
      if (source.strategy() == WaitStrategy.PARK) {
        return WaitStrategy.PARK;
      }
    }
    return WaitStrategy.ADAPTIVE;
  }

  /** Returns an element, or {@link #LOOK_AGAIN}, or null if the time ran out. */
  @Nullable Object await(long nanos) throws InterruptedException {
    return waiters.await(null, nanos);
  }

  /** Returns whether a source has an element or has failed, or none is open. */
  @Override
  public boolean mayProceed() {
    boolean anyOpen = false;
    for (int i = 0; i < sources.size(); i++) {
      Selectable<?> source = sources.get(i);
      CloseReason closeReason = source.closeReason();
      if (source.mayProceed() || (closeReason != null && closeReason.cause() != null)) {
        return true;
      }
      anyOpen |= closeReason == null;
    }
    return !anyOpen;
  }

  @Override
  public Object attempt(@Nullable Object unused) {
    Object element = pollInLine == null ? null : pollInLine.get();
    return element != null ? element : LOOK_AGAIN;
  }

  /** A source that has failed is left for the call to come to. */
  @Override
  public void checkNotEnded() {
    for (int i = 0; i < sources.size(); i++) {
      Selectable<?> source = sources.get(i);
      CloseReason closeReason = source.closeReason();
      if (closeReason == null || closeReason.cause() != null || source.mayProceed()) {
        return;
      }
    }
    throw CloseReason.NORMAL.exception();
  }

  @Override
  public void countWait() {
    for (int i = 0; i < sources.size(); i++) {
      sources.get(i).countWait();
    }
  }

  @Override
  public long moved() {
    return 0; // Asked only after an attempt has failed.
  }

  @Override
  public long available() {
    long sum = 0;
    for (int i = 0; i < sources.size(); i++) {
      sum += sources.get(i).size();
    }
    return sum;
  }
}
