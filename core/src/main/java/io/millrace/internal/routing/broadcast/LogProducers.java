package io.millrace.internal.routing.broadcast;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.ring.Cursor;
import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.BatchingBackoff;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.Side;
import io.millrace.internal.wait.WaitLoop;
import io.millrace.internal.wait.WaitQueue;
import io.millrace.ring.WaitStrategy;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The producers' side of a broadcast. It turns the log's attempts to insert into calls that wait,
 * wake and count, and it closes the log.
 *
 * @param <E> the type of the elements
 */
public final class LogProducers<E> implements Side<E> {
  final ChunkedLog<E> log;
  final WaitStrategy strategy;
  final Audience audience;
  final WaitQueue parkedProducers = new WaitQueue(false);

  private final AtomicReference<@Nullable CloseReason> closeReason = new AtomicReference<>();
  private final Cursor tail;
  private final WaitLoop<E> waiters;
  private final BatchingBackoff pacer;

  public LogProducers(ChunkedLog<E> log, WaitStrategy strategy) {
    this.log = log;
    this.strategy = strategy;
    this.audience = new Audience(log.capacity());
    this.tail = log.tail();
    this.waiters = new WaitLoop<>(this, parkedProducers, strategy);
    this.pacer = new BatchingBackoff(this, log.capacity(), strategy, true);
  }

  public boolean offer(E element) {
    Checks.element(element);
    if (log.tryAppend(element)) {
      audience.wake(tail.position());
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
    if (!tail.knowsOfRun(1) && timeoutNanos > 0 && !audience.lull.isRecent()) {
      pacer.pauseIfItPays();
    }
    if (!log.tryAppend(element) && waiters.await(element, timeoutNanos) == null) {
      countRefusal();
      return false;
    }
    audience.wake(tail.position());
    return true;
  }

  public int capacity() {
    return log.capacity();
  }

  public int subscribers() {
    return log.readers();
  }

  /** Records the cause first, so that whoever finds the log closed also finds why. */
  public void close(CloseReason how) {
    closeReason.compareAndSet(null, how);
    log.close();
    parkedProducers.wakeAll();
    audience.wakeAll();
  }

  public boolean isClosed() {
    return closeReason() != null;
  }

  /** Returns null while the log is open. */
  @Nullable CloseReason closeReason() {
    CloseReason how = closeReason.get();
    return how != null && log.isClosed() ? how : null;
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
  public void checkNotEnded() {
    CloseReason how = closeReason();
    if (how != null) {
      throw how.exception();
    }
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
