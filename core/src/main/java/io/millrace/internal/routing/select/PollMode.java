package io.millrace.internal.routing.select;

import io.millrace.QueueClosedException;
import io.millrace.internal.wait.CloseReason;
import org.jspecify.annotations.Nullable;

/**
 * How a call on a select takes from each source that it checks.
 *
 * @param <X> what that may throw
 */
interface PollMode<X extends Exception> {
  /** Returns the source's next element, or null to go on to another source. */
  <E> @Nullable E poll(Selectable<E> source, long deadline) throws X;

  /** For {@code poll()} and {@code drainTo}, which treat a failed source as an empty one. */
  PollMode<RuntimeException> NON_BLOCKING =
      new PollMode<>() {
        @Override
        public <E> @Nullable E poll(Selectable<E> source, long deadline) {
          return source.mayProceed() ? source.receiver().poll() : null;
        }
      };

  /**
   * Throws if the source has ended with a cause. It does not pause, so it suits a time-out of zero.
   */
  PollMode<InterruptedException> CHECKED =
      new PollMode<>() {
        @Override
        public <E> @Nullable E poll(Selectable<E> source, long deadline)
            throws InterruptedException {
          E element = source.tryPoll();
          if (element == null && source.mayProceed()) {
            try {
              element = source.pollBy(deadline);
            } catch (QueueClosedException ended) {
              // Another thread took the last element. A failure is reported below.
            }
          }
          CloseReason reason = element == null ? source.endReason() : null;
          if (reason != null && reason.isFailure()) {
            throw reason.exception();
          }
          return element;
        }
      };

  /** As {@link #CHECKED}, but may first pause as the source's own consumers would. */
  PollMode<InterruptedException> PACED =
      new PollMode<>() {
        @Override
        public <E> @Nullable E poll(Selectable<E> source, long deadline)
            throws InterruptedException {
          source.pace(1);
          return CHECKED.poll(source, deadline);
        }
      };
}
