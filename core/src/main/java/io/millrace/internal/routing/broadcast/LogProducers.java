package io.millrace.internal.routing.broadcast;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.ring.Cursor;
import io.millrace.internal.ring.Lifecycle;
import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.BatchingBackoff;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.Relay;
import io.millrace.internal.wait.Side;
import io.millrace.internal.wait.WaitLoop;
import io.millrace.internal.wait.WaitQueue;
import io.millrace.ring.WaitStrategy;
import org.jspecify.annotations.Nullable;

/**
 * The producers' side of a broadcast. It turns the log's attempts to insert into calls that wait,
 * wake and count.
 *
 * @param <E> the type of the elements
 */
public final class LogProducers<E> implements Side<E> {
  final ChunkedLog<E> log;
  final WaitStrategy strategy;

  /** Its consumers' wait queue is observed by each subscription on which something waits. */
  final Lifecycle lifecycle;

  private final Relay relay = new Relay();
  private final Cursor tail;
  private final WaitLoop<E> waitLoop;
  private final BatchingBackoff batching;

  public LogProducers(ChunkedLog<E> log, WaitStrategy strategy) {
    this.log = log;
    this.strategy = strategy;
    this.lifecycle = new Lifecycle(log, new WaitQueue(false), new WaitQueue(false));
    this.tail = log.tail();
    this.waitLoop = new WaitLoop<>(this, lifecycle.producers, strategy);
    this.batching = new BatchingBackoff(this, log.capacity(), strategy, true);
  }

  public boolean offer(E element) {
    Checks.element(element);
    if (log.tryAppend(element)) {
      wakeSubscribers();
      return true;
    }
    if (!isClosed()) {
      countRefusal();
    }
    return false;
  }

  public boolean offer(E element, long timeoutNanos) throws InterruptedException {
    Checks.element(element);
    Checks.notInterrupted();
    if (!tail.knowsOfRun(1) && timeoutNanos > 0) {
      batching.pauseIfItPays();
    }
    if (!log.tryAppend(element) && waitLoop.await(element, timeoutNanos) == null) {
      countRefusal();
      return false;
    }
    wakeSubscribers();
    return true;
  }

  public int capacity() {
    return log.capacity();
  }

  public int subscribers() {
    return log.readers();
  }

  public void close(CloseReason reason) {
    lifecycle.close(reason);
  }

  public boolean isClosed() {
    return lifecycle.isClosed();
  }

  /**
   * Call it after a subscription has moved on from {@code position}. If several were full, only the
   * last wakes a producer.
   */
  void wakeProducers(long position) {
    WaitQueue waiting = lifecycle.producers;
    if (waiting.hasRequest() && log.wasFullAt(position)) {
      waiting.wakeIf(this);
    }
  }

  private void wakeSubscribers() {
    lifecycle.consumers.wakeBy(relay);
  }

  private void countRefusal() {
    LogReader<?> slowest = log.lastInTheWay();
    if (slowest != null) {
      slowest.countRefusal();
    }
  }

  @Override
  public @Nullable E attempt(@Nullable E element) {
    return log.tryAppend(requireNonNull(element)) ? element : null;
  }

  @Override
  public boolean mayProceed() {
    return !log.isFull();
  }

  @Override
  public boolean isReady() {
    return mayProceed() || isClosed();
  }

  @Override
  public void checkNotEnded() {
    CloseReason.throwIfAny(lifecycle.closeReason());
  }

  @Override
  public void countWait() {
    LogReader<?> slowest = log.lastInTheWay();
    if (slowest != null) {
      slowest.countProducerWait();
    }
  }

  @Override
  public long moved() {
    return tail.position();
  }

  @Override
  public long available() {
    return log.room();
  }
}
