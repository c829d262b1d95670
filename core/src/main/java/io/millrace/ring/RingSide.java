package io.millrace.ring;

import io.millrace.internal.ring.Algorithm;
import io.millrace.internal.ring.Cursor;
import io.millrace.internal.ring.Lifecycle;
import io.millrace.internal.wait.BatchingBackoff;
import io.millrace.internal.wait.Side;
import io.millrace.internal.wait.WaitLoop;
import io.millrace.internal.wait.WaitQueue;
import org.jspecify.annotations.Nullable;

/** What a ring's {@link Producers} and its {@link Consumers} each need in order to wait. */
abstract class RingSide<E> implements Side<E> {
  final Algorithm<E> algorithm;
  final Lifecycle lifecycle;
  final Cursor cursor;
  final @Nullable SideGuard guard;
  final WaitStrategy strategy;
  final WaitLoop<E> waitLoop;

  /** The waiters to wake after each success. */
  final WaitQueue otherSide;

  private final BatchingBackoff batching;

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
