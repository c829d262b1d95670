package io.millrace.ring;

import org.jspecify.annotations.Nullable;

/** The ring as its producers, or its consumers, see it while they wait. */
interface Side<E> {

  /**
   * Returns the free slots, for producers, or the elements, for consumers. It reads only the
   * cursors. It may overstate, but zero or less was true at an instant during the call.
   */
  long available();

  /** Inserts {@code element}, or removes one, without waiting. Returns what moved, or null. */
  @Nullable E attempt(@Nullable E element);

  /** Throws {@code QueueClosedException} if no attempt can succeed any more. */
  void checkNotEnded();
}
