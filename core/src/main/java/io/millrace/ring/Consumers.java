package io.millrace.ring;

import io.millrace.internal.Checks;
import io.millrace.internal.Sinks;
import io.millrace.internal.algorithm.Algorithm;
import io.millrace.internal.waiting.Manner;
import java.util.Collection;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Turns an algorithm's attempts to remove into calls that retry, wait and wake. */
final class Consumers<E> extends End<E> {

  Consumers(Algorithm<E> algorithm, Lifecycle lifecycle, Manner manner) {
    super(algorithm, lifecycle, manner, false);
  }

  @Nullable E poll() {
    guard.enter();
    try {
      for (int round = 0; ; round = waiters.outwaitStall(round)) {
        E element = algorithm.tryPoll();
        if (element != null) {
          otherSide.wake();
          return element;
        }
        if (algorithm.isEmptyToConsumer()) {
          return null;
        }
      }
    } finally {
      guard.exit();
    }
  }

  @Nullable E poll(long timeoutNanos) throws InterruptedException {
    Checks.notInterrupted();
    guard.enter();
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
      guard.exit();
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

  int drainTo(Collection<? super E> sink, int max) {
    // No more than is here now, or busy producers could keep the call going for ever.
    int wanted = cursor.knowsOfRun(max) ? max : Math.min(max, algorithm.size());
    boolean takesRanges = Sinks.reserve(sink, wanted);
    int moved = 0;
    while (moved < wanted) {
      int range = takesRanges ? removeRange((List<? super E>) sink, wanted - moved) : 0;
      if (range > 0) {
        moved += range;
        continue;
      }
      E element = poll(); // Unlike a range, this waits out a thread that is in the way.
      if (element == null) {
        break;
      }
      sink.add(element);
      moved++;
    }
    return moved;
  }

  /** Runs a removal from the interior, which is a consumer's act like any other. */
  boolean removeBy(BooleanSupplier removal) {
    guard.enter();
    try {
      return removal.getAsBoolean();
    } finally {
      otherSide.wake();
      guard.exit();
    }
  }

  private int removeRange(List<? super E> sink, int max) {
    guard.enter();
    try {
      return algorithm.tryPollRange(sink, max);
    } finally {
      otherSide.wake();
      guard.exit();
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
