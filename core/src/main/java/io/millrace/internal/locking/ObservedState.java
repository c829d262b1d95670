package io.millrace.internal.locking;

import io.millrace.BoundedQueue;
import io.millrace.Receiver;
import io.millrace.internal.locking.store.HashedKey;
import io.millrace.internal.locking.store.Store;
import io.millrace.internal.routing.select.Selectable;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.FutureObserver;
import io.millrace.internal.wait.FutureResult;
import io.millrace.internal.wait.PendingFutures;
import io.millrace.internal.wait.ReadinessFuture;
import io.millrace.internal.wait.WaitQueue;
import io.millrace.ring.WaitStrategy;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * What a queue with a lock needs for its selects and futures. It includes a copy of the state that
 * observers read. An observer is signalled inside a call on some queue, so it must not wait for the
 * lock of another.
 */
public final class ObservedState<E> implements Selectable<E>, PendingFutures.Conditions {
  private final WaitQueue consumers = new WaitQueue(/* singleWaker= */ false);
  private final FutureObserver consumerFutures = new FutureObserver(consumers, this);
  private final ProducerFutures producerFutures;
  private final AtomicLong waits = new AtomicLong();
  private final BoundedQueue<E> queue;
  private final Removals<E> removals;
  private final QueueMonitor monitor;

  // These are written with the lock held.
  private volatile boolean hasElement;
  private volatile @Nullable CloseReason endReason;
  private boolean changed;
  private @Nullable ReadinessFuture<?> due;

  ObservedState(BoundedQueue<E> queue, Removals<E> removals, QueueMonitor monitor) {
    this.queue = queue;
    this.removals = removals;
    this.monitor = monitor;
    this.producerFutures = new ProducerFutures(monitor);
  }

  /** Call it with the lock held. {@code closeReason} is null while the queue is open. */
  void update(Store<?> store, @Nullable CloseReason closeReason) {
    boolean nowHasElement = store.size() > 0;
    if (hasElement != nowHasElement) {
      hasElement = nowHasElement;
      changed |= nowHasElement;
    }
    // An element that a destination has been lent may still come back.
    if (closeReason != null && endReason == null && !nowHasElement && store.lent() == 0) {
      endReason = closeReason;
      changed = true;
    }
  }

  /**
   * Call it with the lock held. A release of the lock completes the future when it is due, perhaps
   * at once.
   */
  public void addWritable(ReadinessFuture<Void> future, @Nullable HashedKey key) {
    if (key == null) {
      producerFutures.add(future);
    } else {
      monitor.<E>byKey().addFuture(key, future);
    }
  }

  /** As {@link #addWritable}, for a future that waits for an element. */
  public void addReadable(ReadinessFuture<Boolean> future) {
    consumerFutures.addAndRequestSignal(future);
    changed |= toProceed() != null;
  }

  /**
   * Call it with the lock held, after {@link #update}. Returns whether releasing the lock would
   * signal anything.
   */
  boolean owesSignal() {
    due = producerFutures.takeDue(due);
    if (monitor.hasKeys()) {
      due = monitor.byKey().takeDue(due);
    }
    return changed || due != null;
  }

  /** Releases the last hold of the lock, and then signals whoever is owed that. */
  void releaseAndSignal() {
    boolean wake = changed;
    ReadinessFuture<?> chain = due;
    changed = false;
    due = null;
    monitor.releaseOneHold();
    if (wake) {
      consumers.wake();
    }
    ReadinessFuture.dispatchAll(chain);
  }

  @Override
  public @Nullable FutureResult toProceed() {
    return hasElement ? FutureResult.Success.READY : FutureResult.ofEmptySource(endReason);
  }

  long waits() {
    return waits.get();
  }

  @Override
  public Receiver<E> receiver() {
    return queue;
  }

  @Override
  public boolean mayProceed() {
    return hasElement;
  }

  @Override
  public @Nullable CloseReason endReason() {
    return endReason;
  }

  @Override
  public WaitQueue waitQueue() {
    return consumers;
  }

  @Override
  public WaitStrategy strategy() {
    return WaitStrategy.PARK;
  }

  @Override
  public @Nullable E pollBy(long deadline) throws InterruptedException {
    return removals.pollBy(deadline);
  }

  @Override
  public boolean hasListener() {
    return monitor.canExpire();
  }

  @Override
  public int size() {
    return queue.size();
  }

  @Override
  public void countWait() {
    // The select would park with the lock, and keep producers out.
    if (monitor.isHeldExclusively()) {
      throw new IllegalStateException(
          "Code that runs under a queue's lock cannot wait on a select over that queue");
    }
    waits.incrementAndGet();
  }
}
