package io.millrace;

import java.util.List;
import java.util.concurrent.BlockingQueue;

/**
 * A {@link BlockingQueue} with an exact capacity that also moves batches, can be closed, and keeps
 * statistics. Every optional method of {@code BlockingQueue} and {@code Collection} is supported.
 * {@link Sender} is the half of it that producers need, and {@link Receiver} the half that
 * consumers need. Both can also <a href="Sender.html#futures">wait without a thread</a>.
 *
 * <pre>{@code
 * BoundedQueue<String> lines = RingQueue.lockFree(1024);
 * lines.put("first");
 * lines.close();
 * lines.consume(System.out::println); // Returns when the queue is closed and drained.
 * }</pre>
 *
 * <h2>Inserting and removing</h2>
 *
 * {@code offer} returns false only if the queue was full or closed at some instant during the call;
 * {@code poll} and {@code peek} return null only if it was empty. They never wait for room or for
 * an element, but a queue with a lock first waits for its lock. Any removal frees its capacity at
 * once and lets a waiting producer in.
 *
 * <p>Inserting null throws {@link NullPointerException} and changes nothing; the bulk inserts check
 * all their elements first. {@code contains(null)} and {@code remove(null)} are false.
 *
 * <p>What a thread does before it inserts an element <i>happens-before</i> what another does after
 * it gets that element from the queue, by whichever method. The queue keeps no reference to an
 * element that has left.
 *
 * <h2>Waiting</h2>
 *
 * A method that declares {@link InterruptedException} throws it, and clears the flag, if the thread
 * is interrupted on entry or while it waits. No element is lost or doubled by that. A time-out of
 * zero or less does not wait, a huge one does not overflow, and none expires early. Waiting threads
 * are not served in any promised order. Virtual threads give up their carrier while they wait, and
 * an untimed wait on a thread of a {@link java.util.concurrent.ForkJoinPool} lets the pool add a
 * thread.
 *
 * <h2>Closing</h2>
 *
 * {@link #close()} refuses new elements; those already accepted stay and are delivered. A queue is
 * <i>drained</i> when all of them have been taken.
 *
 * <table>
 *   <caption>What calls do on a closed queue</caption>
 *   <tr><th>Call</th><th>Result</th></tr>
 *   <tr><td>{@code offer(e)}, {@code offerAll}</td><td>false, 0</td></tr>
 *   <tr><td>{@code add}, {@code put}, {@code putAll}, timed {@code offer}</td>
 *       <td>{@link QueueClosedException}</td></tr>
 *   <tr><td>{@code poll()}, once drained</td><td>null</td></tr>
 *   <tr><td>{@code take}, timed {@code poll}, once drained</td>
 *       <td>{@link QueueClosedException}</td></tr>
 *   <tr><td>{@code takeBatch}, {@code consume}, once drained</td>
 *       <td>0, a normal return; after {@link #close(Throwable)} they throw too</td></tr>
 * </table>
 *
 * <p>An insert that races a close either fails, or its element is delivered before any consumer is
 * told that the queue has ended. {@link io.millrace.ring.RingQueue} names the one exception.
 *
 * <h2>Iterators and your code</h2>
 *
 * An iterator is weakly consistent: it walks, in queue order, a copy made when it was created, and
 * never throws {@code ConcurrentModificationException}. Its {@code remove} removes the very element
 * that it returned last, and not an equal one. It does nothing if that element has left.
 *
 * <p>A <i>destination</i> is the collection that is given to {@code drainTo} or {@code takeBatch}.
 * If a destination, an {@code equals}, a predicate, a comparator or a listener throws, the queue
 * stays usable. A queue with a lock keeps the element that a destination has refused by throwing. A
 * ring loses that one element.
 *
 * <p>{@link io.millrace.locking} says what your code may do while it runs under a queue's lock.
 *
 * <p>An {@link OutOfMemoryError} inside a call loses no element and leaves the queue usable, though
 * a bulk call may have done part of its work. If a destination throws it, the rule above applies.
 *
 * @param <E> the type of the elements
 */
public interface BoundedQueue<E> extends BlockingQueue<E>, Receiver<E>, Sender<E>, AutoCloseable {

  /** Returns the number of elements that fill this queue. A weighted queue may be full sooner. */
  int capacity();

  @Override
  int offerAll(List<? extends E> elements);

  @Override
  void putAll(List<? extends E> elements) throws InterruptedException;

  @Override
  void close();

  @Override
  void close(Throwable cause);

  @Override
  boolean isClosed();

  /** Returns the queue's counters as they are now. Any thread may call it. */
  QueueStats stats();
}
