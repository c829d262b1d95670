package io.millrace.ring;

import io.millrace.internal.ring.Algorithm;
import io.millrace.internal.util.Destinations;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns an algorithm's attempts to remove into calls that retry, wait and wake. */
final class Consumers<E> extends RingSide<E> {

  Consumers(Algorithm<E> algorithm, Lifecycle lifecycle, WaitStrategy strategy) {
    super(algorithm, lifecycle, strategy, false);
  }

  @Nullable E poll() {
    SideGuard.enter(guard);
    try {
      for (int round = 0; ; round = waiters.outwaitStall(round)) {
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
        element = waiters.await(null, timeoutNanos);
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
    for (int round = 0; !algorithm.isEmpty(); round = waiters.outwaitStall(round)) {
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
    boolean takesRanges = Destinations.reserve(destination, wanted);
    int moved = 0;
    while (moved < wanted) {
      int range = takesRanges ? removeRange((List<? super E>) destination, wanted - moved) : 0;
      if (range > 0) {
        moved += range;
        continue;
      }
      E element = poll(); // Unlike a range, this waits out a thread that is in the way.
      if (element == null) {
        break;
      }
      destination.add(element);
      moved++;
    }
    return moved;
  }

  /** A removal from the interior is a consumer's act like any other. End it in a finally block. */
  void beginRemoval() {
    SideGuard.enter(guard);
  }

  void endRemoval() {
    otherSide.wake();
    SideGuard.exit(guard);
  }

  private int removeRange(List<? super E> destination, int max) {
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
    if (lifecycle.isClosed() && algorithm.isEmpty()) {
      throw lifecycle.closedException();
    }
  }
}
