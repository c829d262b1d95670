package io.millrace.ring;

import io.millrace.internal.ring.Algorithm;
import io.millrace.internal.ring.Cursor;
import io.millrace.internal.ring.Lifecycle;
import io.millrace.internal.wait.BatchingBackoff;
import io.millrace.internal.wait.FutureObserver;
import io.millrace.internal.wait.PendingFutures;
import io.millrace.internal.wait.ReadinessFuture;
import io.millrace.internal.wait.Side;
import io.millrace.internal.wait.WaitLoop;
import io.millrace.internal.wait.WaitQueue;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What a ring's {@link Producers} and its {@link Consumers} each need in order to wait. */
abstract class RingSide<E> implements Side<E>, PendingFutures.Conditions {
  final Algorithm<E> algorithm;
  final Lifecycle lifecycle;
  final Cursor cursor;
  final @Nullable SideGuard guard;
  final WaitStrategy strategy;
  final WaitLoop<E> waitLoop;

  /** The waiters to wake after each success. */
  final WaitQueue otherSide;

  private final BatchingBackoff batching;

  /** Made for the first future. */
  private volatile @Nullable FutureObserver futures;

  RingSide(Algorithm<E> algorithm, Lifecycle lifecycle, WaitStrategy strategy, boolean producing) {
    this.algorithm = algorithm;
    this.lifecycle = lifecycle;
    this.cursor = producing ? algorithm.tail() : algorithm.head();
    this.guard = SideGuard.of(algorithm, producing);
    this.strategy = strategy;
    this.waitLoop =
        new WaitLoop<>(this, producing ? lifecycle.producers : lifecycle.consumers, strategy);
    this.otherSide = producing ? lifecycle.consumers : lifecycle.producers;
    this.batching = new BatchingBackoff(this, algorithm.capacity(), strategy, producing);
  }

  final <T> CompletableFuture<T> await(ReadinessFuture<T> future) {
    FutureObserver known = futures;
    return (known != null ? known : makeFutures()).await(future);
  }

  private synchronized FutureObserver makeFutures() {
    FutureObserver known = futures;
    if (known == null) {
      known = new FutureObserver(waitQueue(), this);
      futures = known;
    }
    return known;
  }

  /** Returns where this side waits. */
  abstract WaitQueue waitQueue();

  /** For calls that may block, when {@code count} elements are to move next. */
  final void pace(int count) {
    if (!cursor.knowsOfRun(count)) {
      batching.pauseIfItPays();
    }
  }

  @Override
  public final boolean isReady() {
    return mayProceed() || lifecycle.isClosed();
  }

  @Override
  public final void countWait() {
    cursor.countWait();
  }

  @Override
  public final long moved() {
    return cursor.position();
  }

  @Override
  public final long available() {
    return cursor.available();
  }
}
