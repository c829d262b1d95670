package io.millrace.ring;

import io.millrace.internal.ring.Algorithm;
import io.millrace.internal.ring.Lifecycle;
import io.millrace.internal.ring.scan.RingScanner;
import io.millrace.internal.util.Destinations;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.FutureResult;
import io.millrace.internal.wait.WaitQueue;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns an algorithm's attempts to remove into calls that retry, wait and wake. */
final class Consumers<E> extends RingSide<E> implements Destinations.Drainable<E> {

  /** Made for the first search or copy, since most queues never have one. */
  private volatile @Nullable RingScanner<E> scanner;

  Consumers(Algorithm<E> algorithm, Lifecycle lifecycle, WaitStrategy strategy) {
    super(algorithm, lifecycle, strategy, false);
  }

  @Override
  public @Nullable E poll() {
    SideGuard.enter(guard);
    try {
      for (int round = 0; ; round = waitLoop.backOffFromStall(round)) {
        E element = algorithm.tryPoll();
        if (element != null) {
          otherSide.wake();
          return element;
        }
        if (!mayProceed()) {
          return null;
        }
      }
    } finally {
      SideGuard.exit(guard);
    }
  }

  @Nullable E poll(long timeoutNanos) throws InterruptedException {
    SideGuard.enter(guard);
    try {
      if (timeoutNanos > 0) {
        pace(1);
      }
      E element = algorithm.tryPoll();
      if (element == null) {
        element = waitLoop.await(null, timeoutNanos);
      }
      if (element != null) {
        otherSide.wake();
      }
      return element;
    } finally {
      SideGuard.exit(guard);
    }
  }

  /** Any thread may call this one. */
  @Nullable E peek() {
    for (int round = 0; !algorithm.isEmpty(); round = waitLoop.backOffFromStall(round)) {
      E element = algorithm.tryPeek();
      if (element != null) {
        return element;
      }
    }
    return null;
  }

  int drainTo(Collection<? super E> destination, int max) {
    // No more than is here now, or busy producers could keep the call going for ever.
    int wanted = cursor.knowsOfRun(max) ? max : Math.min(max, algorithm.size());
    return Destinations.drain(this, destination, wanted);
  }

  RingScanner<E> scanner() {
    RingScanner<E> known = scanner;
    return known != null ? known : makeScanner();
  }

  private synchronized RingScanner<E> makeScanner() {
    RingScanner<E> known = scanner;
    if (known == null) {
      known = new RingScanner<>(algorithm, strategy);
      scanner = known;
    }
    return known;
  }

  /** A removal from the interior is a consumer's act like any other. End it in a finally block. */
  void beginRemoval() {
    SideGuard.enter(guard);
  }

  void endRemoval() {
    otherSide.wake();
    SideGuard.exit(guard);
  }

  @Override
  public int pollRange(List<? super E> destination, int max) {
    beginRemoval();
    try {
      return algorithm.tryPollRange(destination, max);
    } finally {
      endRemoval();
    }
  }

  @Override
  public @Nullable E attempt(@Nullable E unused) {
    return algorithm.tryPoll();
  }

  @Override
  public boolean mayProceed() {
    return !algorithm.isEmptyToConsumer();
  }

  @Override
  public void checkNotEnded() {
    CloseReason.throwIfAny(endReason());
  }

  /** Returns null unless the ring is closed and drained. */
  @Nullable CloseReason endReason() {
    CloseReason reason = lifecycle.closeReason();
    return reason != null && algorithm.isEmpty() ? reason : null;
  }

  @Override
  WaitQueue waitQueue() {
    return lifecycle.consumers;
  }

  @Override
  public @Nullable FutureResult toProceed() {
    return algorithm.isEmpty()
        ? FutureResult.ofEmptySource(endReason())
        : FutureResult.Success.READY;
  }
}
