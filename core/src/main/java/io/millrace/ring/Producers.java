package io.millrace.ring;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.ring.Algorithm;
import io.millrace.internal.ring.Lifecycle;
import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.FutureResult;
import io.millrace.internal.wait.LowWatermark;
import io.millrace.internal.wait.WaitQueue;
import org.jspecify.annotations.Nullable;

/** Turns an algorithm's attempts to insert into calls that retry, wait, wake and count. */
final class Producers<E> extends RingSide<E> {

  /** Made for the first select over this ring. */
  private volatile @Nullable LowWatermark watermark;

  Producers(Algorithm<E> algorithm, Lifecycle lifecycle, WaitStrategy strategy) {
    super(algorithm, lifecycle, strategy, true);
  }

  /** For an offer whose first attempt has failed. */
  boolean offer(E element) {
    if (algorithm.insertsCanStall() && insertNow(element)) {
      return true;
    }
    if (!lifecycle.isClosed()) {
      cursor.countRefusal();
    }
    return false;
  }

  void add(E element) {
    if (!insertNow(element)) {
      checkNotEnded();
      throw Checks.full(algorithm.capacity());
    }
  }

  boolean offer(E element, long timeoutNanos) throws InterruptedException {
    SideGuard.enter(guard);
    try {
      if (timeoutNanos > 0) {
        pace(1);
      }
      if (!algorithm.tryOffer(element) && await(element, timeoutNanos) == null) {
        cursor.countRefusal();
        return false;
      }
      otherSide.wake();
      return true;
    } finally {
      SideGuard.exit(guard);
    }
  }

  /** Returns the length of the prefix that went in. */
  int offerAll(E[] batch) {
    int next = 0;
    try {
      while (next < batch.length) {
        next += insertRange(batch, next);
        if (next == batch.length || !insertNow(batch[next])) {
          break;
        }
        next++;
      }
    } catch (OutOfMemoryError noChunk) {
      if (next == 0) { // Otherwise the caller needs the count, or it cannot know what is left.
        throw noChunk;
      }
    }
    return next;
  }

  void putAll(E[] batch) throws InterruptedException {
    Checks.notInterrupted();
    checkNotEnded();
    int next = 0;
    while (next < batch.length) {
      pace(batch.length - next);
      next += insertRange(batch, next);
      if (next < batch.length) {
        Checks.notInterrupted();
        offer(batch[next++], Checks.FOREVER);
      }
    }
  }

  /** For a select that has taken an element, in place of the usual wake-up. */
  void wakeForSelect() {
    LowWatermark known = watermark;
    if (known == null) {
      lifecycle.producers.wake();
    } else {
      lifecycle.producers.wakeIf(known);
    }
  }

  synchronized void expectSelect() {
    if (watermark == null) {
      watermark = LowWatermark.of(this, lifecycle.producers, algorithm.capacity(), strategy);
    }
  }

  private @Nullable E await(E element, long timeoutNanos) throws InterruptedException {
    LowWatermark known = watermark;
    return known == null
        ? waitLoop.await(element, timeoutNanos)
        : known.await(waitLoop, element, timeoutNanos);
  }

  /** Looks before it tries, since it is called when an attempt has just failed. */
  private boolean insertNow(E element) {
    SideGuard.enter(guard);
    try {
      for (int round = 0;
          mayProceed() && !lifecycle.isClosed();
          round = waitLoop.backOffFromStall(round)) {
        if (algorithm.tryOffer(element)) {
          otherSide.wake();
          return true;
        }
      }
      return false;
    } finally {
      SideGuard.exit(guard);
    }
  }

  private int insertRange(E[] batch, int from) {
    SideGuard.enter(guard);
    try {
      return algorithm.tryOfferRange(batch, from);
    } finally {
      otherSide.wake();
      SideGuard.exit(guard);
    }
  }

  @Override
  public @Nullable E attempt(@Nullable E element) {
    return algorithm.tryOffer(requireNonNull(element)) ? element : null;
  }

  @Override
  public boolean mayProceed() {
    return !algorithm.isFull();
  }

  @Override
  public void checkNotEnded() {
    CloseReason.throwIfAny(lifecycle.closeReason());
  }

  @Override
  WaitQueue waitQueue() {
    return lifecycle.producers;
  }

  // Any thread may ask these two, so they go by the size and not by what only a producer can read.

  @Override
  public @Nullable FutureResult toProceed() {
    return FutureResult.ofRoom(algorithm.size() < algorithm.capacity(), lifecycle.closeReason());
  }

  @Override
  public @Nullable FutureResult toBeDrainedTo(int size) {
    return FutureResult.ofDraining(algorithm.size() <= size, lifecycle.closeReason());
  }
}
