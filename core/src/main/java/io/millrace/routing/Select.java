package io.millrace.routing;

import io.millrace.Receiver;
import io.millrace.internal.routing.select.Selection;
import java.util.List;
import java.util.function.Function;

/**
 * Reads several queues as one, so that a thread can wait for whichever has an element.
 *
 * <pre>{@code
 * BoundedQueue<Runnable> urgent = RingQueue.lockFree(64);
 * BoundedQueue<Runnable> normal = RingQueue.lockFree(1024);
 * Receiver<Runnable> tasks = Select.firstOf(List.of(urgent, normal));
 * tasks.consume(Runnable::run); // Returns when both are closed and drained.
 * }</pre>
 *
 * <p>A <i>select</i> is a view of its <i>sources</i>, which may be any of Millrace's queues,
 * subscriptions and other selects. It has no thread, no buffer and nothing to close. A time-out or
 * an interrupt loses no element. Any number of threads may share a select, beside others that read
 * its sources directly, but a ring with a single consumer must still be read by one thread at a
 * time.
 *
 * <h2>The end</h2>
 *
 * The select skips a source that is closed and drained. When all are, the select behaves as a
 * closed, drained queue. If such a source was closed with a cause, a call that may block throws
 * {@link io.millrace.QueueClosedException} with that cause whenever it checks that source. The
 * other sources keep their elements, which {@code poll()} and {@code drainTo} still give.
 *
 * <h2>Waiting</h2>
 *
 * Threads wait as under {@link io.millrace.ring.WaitStrategy#ADAPTIVE}, but park at once if the
 * readers of any source would. A call may check each source that is open and empty, and a wait
 * counts in each one's {@code consumerWaits}. A source that has ended without a cause costs
 * nothing, with one exception. A ring with a single producer can get a last element after another
 * thread has closed it, so a call that finds no other element checks such rings too. Code that runs
 * under a queue's lock gets an {@link IllegalStateException} if it would wait on a select over that
 * queue.
 *
 * <h2>Batches</h2>
 *
 * {@code drainTo} and {@code takeBatch} choose a source anew for each element. An element has left
 * its source before the destination gets it, so a destination whose {@code add} throws loses that
 * one. The destination must not be one of the sources. {@code takeBatch} ends its batch at a source
 * that has failed, and the next call reports that.
 */
public final class Select {
  private Select() {}

  /**
   * Returns a select that prefers the earlier sources: it takes from one only if each earlier one
   * was empty at some instant of the call. So while one source is busy, the select does not look at
   * later ones. A later expiring queue then drops nothing until someone else calls it, and a later
   * source that has failed is noticed only when its turn comes, except by {@link
   * Receiver#whenReadable}.
   *
   * @throws IllegalArgumentException if the list is empty, or has a receiver that is not Millrace's
   */
  public static <E> Receiver<E> firstOf(List<? extends Receiver<? extends E>> sources) {
    return Selection.firstOf(sources);
  }

  /**
   * Returns a select that takes from its sources in turn, beginning with the first, and skips those
   * that are empty. So a busy source cannot keep another waiting. Calls that overlap may start at
   * the same source.
   *
   * @throws IllegalArgumentException if the list is empty, or has a receiver that is not Millrace's
   */
  public static <E> Receiver<E> inTurn(List<? extends Receiver<? extends E>> sources) {
    return Selection.inTurn(sources);
  }

  /**
   * Returns a select that gives what {@code function} makes of each element of {@code source}. Use
   * it to let sources of different types meet, or to tag an element with its source.
   *
   * <p>The function runs on the thread that takes the element, with no lock held. If it throws, the
   * call throws and that element is lost. If it returns null, the same happens with a {@link
   * NullPointerException}. A {@code QueueClosedException} from it comes wrapped in an {@link
   * IllegalStateException}, so that it cannot be mistaken for the end of this select.
   *
   * @throws IllegalArgumentException if {@code source} is not Millrace's
   */
  public static <E, R> Receiver<R> mapped(
      Receiver<? extends E> source, Function<? super E, ? extends R> function) {
    return Selection.mapped(source, function);
  }
}
