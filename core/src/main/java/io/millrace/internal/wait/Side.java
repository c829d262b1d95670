package io.millrace.internal.wait;

import org.jspecify.annotations.Nullable;

/**
 * All that waiting knows of a queue's producers, or of its consumers.
 *
 * @param <E> the type of the elements
 */
public interface Side<E> extends Readiness {

  /** Inserts {@code element}, or removes one, without waiting. Returns what moved, or null. */
  @Nullable E attempt(@Nullable E element);

  /** Throws {@code QueueClosedException} if no attempt can succeed any more. */
  void checkNotEnded();

  /** Called once for each call that has to wait. */
  void countWait();

  /** Returns about how many elements this side has moved. */
  long moved();

  /** Returns about how many it could move now. */
  long available();
}
