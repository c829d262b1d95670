package io.millrace.ring;

import org.jspecify.annotations.Nullable;

/** What a waiting producer, or a waiting consumer, is trying to do. */
interface Side<E> {

  /** Inserts {@code element}, or removes one, without waiting. Returns what moved, or null. */
  @Nullable E attempt(@Nullable E element);

  /** Throws {@code QueueClosedException} if no attempt can succeed any more. */
  void checkNotEnded();
}
