package io.millrace.internal.routing.broadcast;

import io.millrace.QueueStats;
import io.millrace.Receiver;
import io.millrace.internal.routing.select.Selectable;
import io.millrace.internal.util.Checks;
import io.millrace.internal.util.Destinations;
import io.millrace.internal.wait.BatchingBackoff;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.DerivedWaitQueue;
import io.millrace.internal.wait.FutureObserver;
import io.millrace.internal.wait.FutureResult;
import io.millrace.internal.wait.PendingFutures;
import io.millrace.internal.wait.Side;
import io.millrace.internal.wait.WaitLoop;
import io.millrace.internal.wait.WaitQueue;
import io.millrace.ring.WaitStrategy;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The consumers' side of one subscription. It turns a reader's attempts into calls that wait and
 * wake.
 */
final class LogConsumers<E>
    implements Side<E>, Selectable<E>, Destinations.Drainable<E>, PendingFutures.Conditions {
  private final Receiver<E> receiver;
  private final LogProducers<E> producers;
  private final LogReader<E> reader;
  private final WaitQueue waitQueue;
  private final WaitLoop<E> waitLoop;
  private final BatchingBackoff batching;

  /** Made for the first future. Guarded by this. */
  private @Nullable FutureObserver futures;

  LogConsumers(Receiver<E> receiver, LogProducers<E> producers, boolean evicting) {
    this.receiver = receiver;
    this.producers = producers;
    this.reader = producers.log.newReader(evicting);
    this.waitQueue = new DerivedWaitQueue(List.of(producers.lifecycle.consumers));
    this.waitLoop = new WaitLoop<>(this, waitQueue, producers.strategy);
    this.batching = new BatchingBackoff(this, producers.capacity(), producers.strategy, false);
    // This comes last, because a subscription that ran out of memory must not hold producers back.
    producers.log.join(reader);
  }

  @Override
  public @Nullable E poll() {
    long from = reader.position();
    E element = reader.tryPoll();
    if (element != null) {
      producers.wakeProducers(from);
    }
    return element;
  }

  @Nullable E poll(long timeoutNanos) throws InterruptedException {
    Checks.notInterrupted();
    if (timeoutNanos > 0) {
      pace(1);
    }
    long from = reader.position();
    E element = reader.tryPoll();
    if (element == null) {
      element = waitLoop.await(null, timeoutNanos);
    }
    if (element != null) {
      producers.wakeProducers(from);
    }
    return element;
  }

  int drainTo(Collection<? super E> destination, int max) {
    // No more than is here now, or busy producers could keep the call going for ever.
    int wanted = reader.knowsOfRun(max) ? max : Math.min(max, reader.backlog());
    return Destinations.drain(this, destination, Math.min(wanted, producers.capacity()));
  }

  @Override
  public int pollRange(List<? super E> destination, int max) {
    long from = reader.position();
    int moved = reader.tryPollRange(destination, max);
    if (moved > 0) {
      producers.wakeProducers(from);
    }
    return moved;
  }

  /** For calls that may block, when {@code count} elements are to move next. */
  @Override
  public void pace(int count) {
    if (!reader.knowsOfRun(count)) {
      batching.pauseIfItPays();
    }
  }

  QueueStats stats() {
    return reader.stats();
  }

  void close() {
    producers.log.leave(reader);
    waitQueue.recheck();
    producers.lifecycle.producers.wakeIf(producers);
  }

  private @Nullable CloseReason closeReason() {
    return reader.hasLeft() ? CloseReason.NORMAL : producers.lifecycle.closeReason();
  }

  // For the wait loop

  @Override
  public @Nullable E attempt(@Nullable E unused) {
    return reader.tryPoll();
  }

  @Override
  public boolean mayProceed() {
    return !reader.isEmpty();
  }

  @Override
  public boolean isReady() {
    return mayProceed() || closeReason() != null;
  }

  @Override
  public void checkNotEnded() {
    CloseReason.throwIfAny(endReason());
  }

  /** A subscriber that spins between messages would keep its core from one that has a backlog. */
  @Override
  public int threadsNeeded() {
    return producers.log.estimatedReaders() + 1;
  }

  @Override
  public void countWait() {
    reader.countWait();
  }

  @Override
  public long moved() {
    return reader.position();
  }

  @Override
  public long available() {
    return reader.available();
  }

  // For futures

  synchronized FutureObserver futures() {
    if (futures == null) {
      futures = new FutureObserver(waitQueue, this);
    }
    return futures;
  }

  @Override
  public @Nullable FutureResult toProceed() {
    return mayProceed() ? FutureResult.Success.READY : FutureResult.ofEmptySource(endReason());
  }

  // For a select

  @Override
  public Receiver<E> receiver() {
    return receiver;
  }

  @Override
  public @Nullable CloseReason endReason() {
    CloseReason reason = closeReason();
    // The second look finds a subscription that was emptied by its own close, which has no cause.
    return reason != null && reader.isEmpty() ? closeReason() : null;
  }

  @Override
  public WaitQueue waitQueue() {
    return waitQueue;
  }

  @Override
  public WaitStrategy strategy() {
    return producers.strategy;
  }

  @Override
  public @Nullable E tryPoll() {
    return poll();
  }

  @Override
  public @Nullable E pollBy(long deadline) {
    return poll();
  }

  @Override
  public int size() {
    return reader.backlog();
  }
}
