package io.millrace.internal.routing.broadcast;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.ring.Cursor;
import io.millrace.internal.ring.Lifecycle;
import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.BatchingBackoff;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.FutureObserver;
import io.millrace.internal.wait.FutureResult;
import io.millrace.internal.wait.PendingFutures;
import io.millrace.internal.wait.ReadinessFuture;
import io.millrace.internal.wait.Relay;
import io.millrace.internal.wait.Side;
import io.millrace.internal.wait.WaitLoop;
import io.millrace.internal.wait.WaitQueue;
import io.millrace.ring.WaitStrategy;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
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

  /** Made for the first future. Guarded by this. */
  private @Nullable FutureObserver futures;

  /** Whether any future has waited for a size. Such a one must hear of every read. */
  private volatile boolean sizeIsWatched;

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

  /**
   * Inserts what fits of the elements from index {@code from} on, and returns how many that was.
   */
  public int offerAll(E[] batch, int from) {
    int next = from;
    try {
      while (next < batch.length && log.tryAppend(batch[next])) {
        next++;
        if ((next - from) % log.capacity() == 0) {
          wakeSubscribers(); // Evicting subscriptions lose elements from here on, unless they read.
        }
      }
    } catch (OutOfMemoryError noChunk) {
      if (next == from) { // Otherwise the caller needs the count, or it cannot know what is left.
        throw noChunk;
      }
    }
    if (next > from) {
      wakeSubscribers();
    }
    return next - from;
  }

  public void putAll(E[] batch) throws InterruptedException {
    Checks.notInterrupted();
    checkNotEnded();
    for (int next = offerAll(batch, 0); next < batch.length; next += offerAll(batch, next)) {
      offer(batch[next++], Checks.FOREVER);
    }
  }

  public CompletableFuture<Void> whenRoomFor(E element, Executor executor) {
    return futures().await(ReadinessFuture.forRoom(element, executor));
  }

  public CompletableFuture<Void> whenDrainedTo(int size, Executor executor) {
    ReadinessFuture<Void> future = ReadinessFuture.forSize(size, executor);
    sizeIsWatched = true;
    return futures().await(future);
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
   * Call it after a subscription has moved on from {@code position}. It wakes a producer only if no
   * other subscription is still full.
   */
  void wakeProducers(long position) {
    WaitQueue waiting = lifecycle.producers;
    if (waiting.hasRequest() && (sizeIsWatched || log.wasFullAt(position))) {
      waiting.wakeIf(this);
    }
  }

  private synchronized FutureObserver futures() {
    if (futures == null) {
      futures = new FutureObserver(lifecycle.producers, new FutureConditions());
    }
    return futures;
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

  private final class FutureConditions implements PendingFutures.Conditions {
    private final MinSequenceScan slowest = log.newScanOfHoldingReaders();

    @Override
    public @Nullable FutureResult toProceed() {
      return FutureResult.ofRoom(mayProceed(), lifecycle.closeReason());
    }

    @Override
    public @Nullable FutureResult toBeDrainedTo(int size) {
      long wanted = log.tailPosition() - size;
      return FutureResult.ofDraining(
          slowest.leastPosition(wanted, wanted) == wanted, lifecycle.closeReason());
    }
  }
}
