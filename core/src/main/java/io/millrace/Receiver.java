package io.millrace;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.millrace.internal.util.Checks;
import io.millrace.internal.util.Destinations;
import java.time.Duration;
import java.util.Collection;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The consumers' half of a queue: a source of elements that can only be taken from. Code that asks
 * for a receiver works with any {@link BoundedQueue}, with a select over several, and with a
 * subscription to a broadcast.
 *
 * <pre>{@code
 * Receiver<Request> requests = jobs; // This code cannot insert, or close the queue.
 * requests.consume(database::write); // Returns when the source has ended.
 * }</pre>
 *
 * <p>A source has <i>ended</i> when it is closed and drained. {@link BoundedQueue}'s rules for
 * nulls, interrupts, time-outs, happens-before and fork-join pools hold for every receiver.
 *
 * @param <E> the type of the elements
 */
@SuppressWarnings("exports") // JSpecify is optional for users.
public interface Receiver<E> {

  /** Removes and returns the next element, or returns null if there is none now. */
  @Nullable E poll();

  /**
   * Removes and returns the next element, waiting up to {@code timeout} for one.
   *
   * @return null if the time ran out
   * @throws QueueClosedException if the source has ended
   * @throws InterruptedException if interrupted on entry or while waiting
   */
  @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException;

  /**
   * Removes and returns the next element, waiting for one as long as it takes.
   *
   * @throws QueueClosedException if the source has ended
   * @throws InterruptedException if interrupted on entry or while waiting
   */
  E take() throws InterruptedException;

  /**
   * Moves to {@code destination} what is there now, up to {@code max}, without waiting.
   *
   * @return the number moved
   * @throws IllegalArgumentException if {@code destination} is this queue
   */
  int drainTo(Collection<? super E> destination, int max);

  /**
   * Waits for one element, then moves to {@code destination} what is there, up to {@code max}.
   *
   * @return the number moved; 0 only if the source has ended
   * @throws IllegalArgumentException if {@code max} is below 1 or {@code destination} is this queue
   * @throws QueueClosedException if the source has ended with a cause
   * @throws InterruptedException if interrupted on entry or while waiting
   */
  default int takeBatch(Collection<? super E> destination, int max) throws InterruptedException {
    Checks.atLeastOne("max", max);
    Checks.notInterrupted();
    int moved = drainTo(destination, max);
    if (moved > 0) {
      return moved;
    }
    Destinations.reserve(destination, 1);
    E first = takeUnlessEnded();
    if (first == null) {
      return 0;
    }
    destination.add(first);
    return 1 + drainTo(destination, max - 1);
  }

  /**
   * As {@link #takeBatch(Collection, int)}, but goes on collecting until it has {@code max}, the
   * source has ended, or {@code linger} has passed since the first element. An interrupt after the
   * first element ends the batch early and leaves the thread's flag set.
   *
   * @return the number moved; 0 only if the source has ended
   * @throws InterruptedException if interrupted before the first element
   */
  default int takeBatch(Collection<? super E> destination, int max, Duration linger)
      throws InterruptedException {
    long lingerNanos = Math.max(0, NANOSECONDS.convert(requireNonNull(linger, "linger")));
    int moved = takeBatch(destination, max);
    long start = System.nanoTime();
    while (moved > 0 && moved < max) {
      Destinations.reserve(destination, 1);
      E next = lingerFor(lingerNanos - (System.nanoTime() - start));
      if (next == null) {
        break;
      }
      destination.add(next);
      moved += 1 + drainTo(destination, max - moved - 1);
    }
    return moved;
  }

  /**
   * Takes elements one at a time and hands each to {@code action}, until the source has ended. If
   * {@code action} throws, the elements after that one stay queued.
   *
   * @throws QueueClosedException if the source has ended with a cause
   * @throws InterruptedException if interrupted, even while elements keep coming
   */
  default void consume(Consumer<? super E> action) throws InterruptedException {
    requireNonNull(action, "action");
    while (consumeOne(action)) {}
  }

  /**
   * Returns a future that completes with true when the source has an element, or with false when it
   * has ended. If it has ended with a cause, the future fails with a {@link QueueClosedException}
   * that has that cause. A select's future fails in that way once any of its sources has, even if
   * others have elements.
   *
   * <p>True means that there was an element at some moment after this call began. Another thread
   * may have taken it since, or it may be overdue, so {@link #poll()} can still return null. {@link
   * Sender} has the <a href="Sender.html#futures">rules for all such futures</a>, and a warning
   * about direct executors.
   *
   * @throws UnsupportedOperationException if this receiver is not Millrace's and does not override
   *     this method
   */
  default CompletableFuture<Boolean> whenReadable(Executor executor) {
    throw Checks.unsupported(this, "whenReadable");
  }

  /**
   * Returns the elements for a {@code for} loop, which takes them from the source until that has
   * ended.
   *
   * <pre>{@code
   * for (Request request : jobs.untilEnded()) {
   *   database.write(request);
   * }
   * }</pre>
   *
   * <p>An iterator's {@code hasNext} takes the next element, and waits for one if necessary. It
   * throws {@link QueueClosedException} if the source has ended with a cause. If the thread is
   * interrupted, it throws {@link CancellationException} and leaves the thread's flag set.
   */
  default Iterable<E> untilEnded() {
    return new Iterable<>() {
      @Override
      public Iterator<E> iterator() {
        return new TakingIterator();
      }

      final class TakingIterator implements Iterator<E> {
        private @Nullable E next;

        @Override
        public boolean hasNext() {
          try {
            next = next != null ? next : takeUnlessEnded();
            return next != null;
          } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            CancellationException cancelled =
                new CancellationException("Interrupted while waiting for an element");
            cancelled.initCause(interrupt);
            throw cancelled;
          }
        }

        @Override
        public E next() {
          if (!hasNext()) {
            throw new NoSuchElementException("The source has ended");
          }
          E element = requireNonNull(next);
          next = null;
          return element;
        }
      }
    };
  }

  /** A method of its own, so that no variable holds the last element during the next wait. */
  private boolean consumeOne(Consumer<? super E> action) throws InterruptedException {
    E element = takeUnlessEnded();
    if (element != null) {
      action.accept(element);
    }
    return element != null;
  }

  private @Nullable E takeUnlessEnded() throws InterruptedException {
    try {
      return take();
    } catch (QueueClosedException closed) {
      if (closed.getCause() != null) {
        throw closed;
      }
      return null;
    }
  }

  /** Null ends the batch. A close or an interrupt is left for the caller's next call to report. */
  private @Nullable E lingerFor(long nanos) {
    try {
      return nanos > 0 ? poll(nanos, NANOSECONDS) : null;
    } catch (QueueClosedException closed) {
      return null;
    } catch (InterruptedException interrupt) {
      Thread.currentThread().interrupt();
      return null;
    }
  }
}
