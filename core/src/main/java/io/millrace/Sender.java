package io.millrace;

import io.millrace.internal.util.Checks;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/**
 * The producers' half of a queue: something that elements can only be inserted into. Code that asks
 * for a sender works with any {@link BoundedQueue}, and with a broadcast.
 *
 * <pre>{@code
 * Sender<Request> requests = jobs; // This code cannot take elements.
 * requests.put(job);
 * }</pre>
 *
 * <p>{@link BoundedQueue}'s rules for nulls, interrupts, time-outs, closing and happens-before hold
 * for every sender.
 *
 * <h2 id="futures">Waiting without a thread</h2>
 *
 * Code that must not block, such as an event loop, calls {@code offer}. If that fails, it asks for
 * a future and tries again when the future completes. These rules hold for {@link #whenRoomFor},
 * {@link #whenDrainedTo} and {@link Receiver#whenReadable}.
 *
 * <ul>
 *   <li>Completion means that another try may succeed. A future moves no element and reserves
 *       nothing, so another thread may get there first.
 *   <li>If the condition becomes true and stays true, every pending future completes, whichever
 *       call made it true. No future takes a wake-up away from a blocked thread.
 *   <li>A future completes in a task that is given to {@code executor}, even if the condition is
 *       true already. The call that made it true hands over that task, and holds none of the
 *       queue's locks meanwhile. If {@code execute} throws, the future fails with that exception,
 *       and that call returns normally.
 *   <li>Cancelling a future, or a time-out from {@code orTimeout}, loses no element, and the queue
 *       then forgets the future.
 *   <li>Any thread may ask for a future, even on a ring with a single producer or consumer.
 * </ul>
 *
 * <p>Take care with a direct executor, such as {@code Runnable::run}. It runs your callbacks inside
 * another thread's {@code offer} or {@code poll}, or on the JDK's shared timer thread. That thread
 * may hold other locks, such as that of a queue which it is draining into this one, and may have
 * other readers still to wake. So the callback must not block. A callback that asks for a new
 * future recurses, and can overflow the stack. The same applies to a pool that runs a task on the
 * caller's thread when it is full, as under {@code CallerRunsPolicy}. An executor's {@code execute}
 * must not block either.
 *
 * @param <E> the type of the elements
 */
public interface Sender<E> extends AutoCloseable {
  /**
   * Inserts {@code element} if there is room now.
   *
   * @return false if the queue is full or closed
   */
  boolean offer(E element);

  /**
   * Inserts {@code element}, waiting up to {@code timeout} for room.
   *
   * @return false if the time ran out
   * @throws QueueClosedException if the queue is closed
   * @throws InterruptedException if interrupted on entry or while waiting
   */
  boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException;

  /**
   * Inserts {@code element}, waiting for room as long as it takes.
   *
   * @throws QueueClosedException if the queue is closed
   * @throws InterruptedException if interrupted on entry or while waiting
   */
  void put(E element) throws InterruptedException;

  /**
   * Inserts {@code elements} in order until one does not fit, without waiting. Other producers'
   * elements may land between them.
   *
   * @return how many it inserted; 0 if the queue is closed
   */
  int offerAll(List<? extends E> elements);

  /**
   * Inserts all of {@code elements} in order, waiting for room as often as needed. The list may be
   * longer than the capacity. If the call ends in an exception, the first few may have been queued.
   *
   * @throws QueueClosedException if the queue is closed before the last one is in
   * @throws InterruptedException if interrupted on entry or while waiting
   */
  void putAll(List<? extends E> elements) throws InterruptedException;

  /**
   * Refuses further elements and wakes every waiter. Any thread may call it, and only the first
   * close has any effect.
   */
  @Override
  void close();

  /**
   * As {@link #close()}, but reports a failure. Every {@link QueueClosedException} from the queue
   * has {@code cause} as its cause, and consumers get one after the last element.
   */
  void close(Throwable cause);

  /** Returns whether the queue has been closed. It may still hold elements. */
  boolean isClosed();

  /**
   * Returns a <a href="#futures">future</a> that completes when {@code offer(element)} would
   * succeed. Once the queue is closed, it fails with a {@link QueueClosedException}, so a retry
   * loop ends. On a full expiring queue, it completes when the oldest element becomes overdue.
   *
   * @throws UnsupportedOperationException if this sender is not Millrace's and does not override
   *     this method
   */
  default CompletableFuture<Void> whenRoomFor(E element, Executor executor) {
    throw Checks.unsupported(this, "whenRoomFor");
  }

  /**
   * Returns a <a href="#futures">future</a> that completes when at most {@code size} elements are
   * queued. Use it to resume a paused producer once the queue has fallen to a low size, or with 0
   * to wait until the queue is empty. Overdue elements do not count. A broadcast goes by its
   * slowest subscription that is not evicting.
   *
   * <p>The future goes on waiting after {@link #close()}, and fails with a {@link
   * QueueClosedException} after {@link #close(Throwable)}. It does not promise room, since a queue
   * can be full by weight or for one key. After a refused {@code offer}, use {@link #whenRoomFor}.
   *
   * @throws IllegalArgumentException if {@code size} is negative
   * @throws UnsupportedOperationException if this sender is not Millrace's and does not override
   *     this method
   */
  default CompletableFuture<Void> whenDrainedTo(int size, Executor executor) {
    throw Checks.unsupported(this, "whenDrainedTo");
  }

  /**
   * Returns {@code parts} views of this sender, one for each producer. The queue is closed when the
   * last view is closed, or at once if a view is closed with a cause. Only a view's first close
   * counts. If you split twice, the queue closes when all the views from either call are closed.
   *
   * <p>A view refuses new inserts, as a closed queue does, once it or its queue is closed. Closing
   * a view does not affect an insert that is already under way, or a future that is already
   * pending, unless it closes the queue.
   *
   * @throws IllegalArgumentException if {@code parts} is below 1
   * @throws IllegalStateException if {@code parts} is above 1 and the queue is a ring with a single
   *     producer
   */
  default List<Sender<E>> split(int parts) {
    return SenderView.split(this, parts);
  }
}
