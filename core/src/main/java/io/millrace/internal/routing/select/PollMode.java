package io.millrace.internal.routing.select;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.millrace.QueueClosedException;
import io.millrace.internal.wait.CloseReason;
import org.jspecify.annotations.Nullable;

/**
 * What a call does with each source that it comes to.
 *
 * @param <X> what that may throw
 */
interface PollMode<X extends Exception> {

  /** Returns the source's next element, or null to go on to another source. */
  <E> @Nullable E from(Selectable<E> source) throws X;

  /** For a call that never blocks, to which a source that has ended is just empty. */
  PollMode<RuntimeException> AT_ONCE =
      new PollMode<>() {
        @Override
        public <E> @Nullable E from(Selectable<E> source) {
          return source.mayProceed() ? source.receiver().poll() : null;
        }
      };

  /** For a call that may block. It throws on coming to a source that has ended with a cause. */
  PollMode<InterruptedException> OR_FAIL =
      new PollMode<>() {
        @Override
        public <E> @Nullable E from(Selectable<E> source) throws InterruptedException {
          E element = source.attempt();
          if (element == null && source.mayProceed()) {
            element = pollBriefly(source);
          }
          if (element == null) {
            CloseReason closeReason = source.closeReason();
            if (closeReason != null && closeReason.cause() != null && !source.mayProceed()) {
              throw closeReason.exception();
            }
          }
          return element;
        }
      };

  /** Unlike {@code poll()}, this does not wait for ever for a producer that has stalled. */
  private static <E> @Nullable E pollBriefly(Selectable<E> source) throws InterruptedException {
    try {
      return source.receiver().poll(0, NANOSECONDS);
    } catch (QueueClosedException rivalTookTheLast) {
      return null;
    }
  }
}
