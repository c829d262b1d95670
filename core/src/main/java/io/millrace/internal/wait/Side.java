package io.millrace.internal.wait;

import org.jspecify.annotations.Nullable;

/**
 * The producers' side of a queue, or the consumers' side, as the waiting code sees it.
 *
 * @param <E> the type of the elements
 */
public interface Side<E> extends Readiness {
  /**
   * Returns false only if the queue was full (for producers) or empty (for consumers) at some
   * instant.
   */
  boolean mayProceed();

  /**
   * Returns whether {@link #mayProceed} is true or the queue is closed. A thread does not park
   * then.
   */
  @Override
  boolean isReady();

  /** Inserts {@code element}, or removes one, without waiting. Returns what moved, or null. */
  @Nullable E attempt(@Nullable E element);

  /** Throws {@code QueueClosedException} if no attempt can succeed any more. */
  void checkNotEnded();

  /** Returns about how many threads want to run while this side is busy. */
  default int threadsNeeded() {
    return 2;
  }

  /** Called once for each call that has to wait. */
  void countWait();

  /** Returns about how many elements this side has moved. */
  long moved();

  /** Returns about how many elements it could move now. */
  long available();
}
