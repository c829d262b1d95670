package io.millrace.internal.routing.broadcast;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.ring.Cursor;
import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.Ending;
import io.millrace.internal.wait.Pacer;
import io.millrace.internal.wait.Side;
import io.millrace.internal.wait.Sleepers;
import io.millrace.internal.wait.WaitMode;
import io.millrace.internal.wait.Waiters;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The producers' side of a broadcast. It turns the log's attempts to insert into calls that wait,
 * wake and count, and it closes the log.
 *
 * @param <E> the type of the elements
 */
public final class Publisher<E> implements Side<E> {
  final ChunkedLog<E> log;
  final WaitMode waitMode;
  final Audience audience;
  final Sleepers parkedProducers = new Sleepers(false);

  private final AtomicReference<@Nullable Ending> ending = new AtomicReference<>();
  private final Cursor tail;
  private final Waiters<E> waiters;
  private final Pacer pacer;

  public Publisher(ChunkedLog<E> log, WaitMode waitMode) {
    this.log = log;
    this.waitMode = waitMode;
    this.audience = new Audience(log.capacity());
    this.tail = log.tail();
    this.waiters = new Waiters<>(this, parkedProducers, waitMode);
    this.pacer = new Pacer(this, log.capacity(), waitMode, true);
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
  public void close(Ending how) {
    ending.compareAndSet(null, how);
    log.close();
    parkedProducers.wakeAll();
    audience.wakeAll();
  }

  public boolean isClosed() {
    return ending() != null;
  }

  /** Returns null while the log is open. */
  @Nullable Ending ending() {
    Ending how = ending.get();
    return how != null && log.isClosed() ? how : null;
  }

  private void countRefusal() {
    LogReader<?> laggard = log.lastInTheWay();
    if (laggard != null) {
      laggard.countRefusal();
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
    Ending how = ending();
    if (how != null) {
      throw how.exception();
    }
  }

  @Override
  public void countWait() {
    LogReader<?> laggard = log.lastInTheWay();
    if (laggard != null) {
      laggard.countProducerWait();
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
