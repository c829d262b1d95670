package io.millrace.ring;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.Checks;
import io.millrace.internal.algorithm.Algorithm;
import io.millrace.internal.waiting.Manner;
import org.jspecify.annotations.Nullable;

/** Turns an algorithm's attempts to insert into calls that retry, wait, wake and count. */
final class Producers<E> extends End<E> {
  private final Tally rejected = new Tally();

  Producers(Algorithm<E> algorithm, Lifecycle lifecycle, Manner manner) {
    super(algorithm, lifecycle, manner, true);
  }

  boolean offer(E element) {
    if (insertNow(element)) {
      return true;
    }
    if (!lifecycle.isClosed()) {
      rejected.increment();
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
    Checks.element(element);
    Checks.notInterrupted();
    guard.enter();
    try {
      if (timeoutNanos > 0) {
        pace(1);
      }
      if (!algorithm.tryOffer(element) && waiters.await(element, timeoutNanos) == null) {
        rejected.increment();
        return false;
      }
      otherSide.wake();
      return true;
    } finally {
      guard.exit();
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
        offer(batch[next++], Checks.FOREVER);
      }
    }
  }

  long rejected() {
    return rejected.get();
  }

  private boolean insertNow(E element) {
    Checks.element(element);
    guard.enter();
    try {
      for (int round = 0; !algorithm.tryOffer(element); round = waiters.outwaitStall(round)) {
        if (algorithm.isFull() || lifecycle.isClosed()) {
          return false;
        }
      }
      otherSide.wake();
      return true;
    } finally {
      guard.exit();
    }
  }

  private int insertRange(E[] batch, int from) {
    guard.enter();
    try {
      return algorithm.tryOfferRange(batch, from);
    } finally {
      otherSide.wake();
      guard.exit();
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
    if (lifecycle.isClosed()) {
      throw lifecycle.closedException();
    }
  }
}
