package io.millrace.ring;

import static java.util.Objects.requireNonNull;

import io.millrace.BoundedQueue;
import io.millrace.internal.ring.Algorithm;
import io.millrace.internal.ring.array.ArrayRing;
import io.millrace.internal.ring.array.Shape;
import io.millrace.internal.ring.chunked.ChunkedQueue;
import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.Backoff;
import java.util.ArrayList;

/**
 * A first-in-first-out {@link BoundedQueue} that takes no lock to insert or remove. {@link
 * #lockFree(int)} is the one that most programs want: it replaces an {@code ArrayBlockingQueue} or
 * a {@code LinkedBlockingQueue}.
 *
 * <pre>{@code
 * BlockingQueue<String> lines = RingQueue.lockFree(1024); // Was: new ArrayBlockingQueue<>(1024)
 * lines.put("first");
 * String line = lines.take();
 * }</pre>
 *
 * <p>The other four factories make <i>array rings</i>, for code that must not allocate: one array
 * is made up front, and only a thread that parks needs a few bytes more. Their capacity is at most
 * 2<sup>30</sup>. Every factory keeps its capacity exactly, and throws {@link
 * IllegalArgumentException} for one that is out of range.
 *
 * <h2>Single sides</h2>
 *
 * Three of the array rings have a single producer, a single consumer or both. "Single" means one
 * thread at a time. The role may pass to another thread, if the hand-over is a
 * <i>happens-before</i> edge such as a lock or {@code Thread.join}. On a single-consumer ring every
 * method that removes is the consumer's, {@code clear} and an iterator's {@code remove} among them.
 * Methods that only read, and {@code close}, are safe from any thread. With assertions on, two
 * threads inside a single side get an {@link AssertionError}; with them off, that corrupts the
 * ring.
 *
 * <p>A single side ends each operation with a release store and no fence, so other threads may see
 * it a moment after the call has returned. Any thread that the call <i>happens-before</i> sees it.
 * Of the threads that wait for a single side, one may therefore wake by itself a few times in its
 * first second or two, and show as {@code TIMED_WAITING} meanwhile.
 *
 * <p>If a thread other than a single producer closes the ring, an insert that races the close may
 * succeed after consumers were told that the ring has ended. A later {@code poll} finds its
 * element.
 *
 * <h2>Atomicity</h2>
 *
 * Inserting or removing one element, {@code peek}, {@code size}, {@code isEmpty}, {@code
 * remove(Object)} and {@code close} are linearizable, with the exceptions above. Bulk operations
 * are not: other threads' operations may fall between their elements. {@code contains}, {@code
 * toArray} and iterators are weakly consistent: they see each element that stays throughout the
 * call, and may miss one that comes or goes. On an array ring, batches claim up to 256 slots in one
 * step; {@code drainTo} and {@code takeBatch} do so when the destination is a plain {@link
 * ArrayList}.
 *
 * <p>An element has left before a destination gets it, so a destination whose {@code add} throws,
 * for whatever reason, loses that one element. A plain {@code ArrayList} never does: its room is
 * reserved first.
 *
 * <h2>Progress</h2>
 *
 * On a shared side of an array ring, {@code offer} and {@code poll} claim a slot and then fill or
 * clear it. A thread that is suspended between the two holds up the other side when that reaches
 * the slot, and one that gets a {@link StackOverflowError} there does so for good. The held-up
 * thread spins briefly and then naps; a timed call gives up at most a second after its time-out.
 * {@link #spsc(int)} and {@link #lockFree(int)} have no such gap. Removing from the interior holds
 * up consumers while it moves the elements in front, but not while your code runs.
 *
 * <p>A thread that loses a race to a rival steps aside for under a microsecond. Apart from that and
 * a stall, {@code offer(e)}, {@code poll()}, {@code offerAll} and {@code drainTo} never pause. A
 * call that may block can also hold back for some microseconds when it has caught up with the other
 * side while that is moving millions of elements a second, so that elements cross between cores in
 * runs. {@link WaitStrategy#PARK} turns that off.
 *
 * @param <E> the type of the elements
 */
public class RingQueue<E> extends AbstractRing<E> implements BoundedQueue<E> {

  RingQueue(Algorithm<E> algorithm, WaitStrategy wait) {
    super(algorithm, wait);
  }

  /**
   * Returns a queue for any number of producers and consumers, with any capacity from 1 to {@code
   * Integer.MAX_VALUE}. It holds memory for what is queued, not for its capacity: one reference an
   * element, in short arrays that it allocates as it goes and drops as they are emptied.
   *
   * <p>Its {@code offer(e)} and {@code poll()} are lock-free: a thread stopped anywhere inside
   * either never keeps another from finishing either. A {@link StackOverflowError} inside either
   * leaves the queue whole, with that call done or not done; if it strikes while the call is waking
   * a parked thread, that is left to the next such call. If the heap runs out part-way through
   * {@code offerAll}, it returns the number that went in.
   *
   * <p>Besides the blocking calls, three things can wait. {@code remove(Object)}, {@code removeIf},
   * {@code removeAll}, {@code retainAll} and an iterator's {@code remove} briefly hold up consumers
   * and {@code peek}. Those methods and the ones that copy ({@code contains}, {@code iterator},
   * {@code toArray}, {@code toString}) share a lock. And waking a parked thread calls {@code
   * LockSupport.unpark}, inside which the JVM may briefly take a lock of its own or, for a virtual
   * thread on a full heap, wait for memory. A call that finds a future pending on the other side
   * takes a short lock, and may call that future's executor.
   *
   * <p>A removal from the middle moves the elements in front of it. So removing many through an
   * iterator takes quadratic time, as on an {@code ArrayBlockingQueue}; {@code removeIf} is one
   * pass.
   */
  public static <E> RingQueue<E> lockFree(int capacity) {
    return lockFree(capacity, WaitStrategy.ADAPTIVE);
  }

  /** As {@link #lockFree(int)}, waiting in the given way. */
  public static <E> RingQueue<E> lockFree(int capacity, WaitStrategy wait) {
    Checks.inRange("capacity", capacity, Integer.MAX_VALUE);
    requireNonNull(wait, "wait");
    Preloader.ofChunkedQueue();
    int chunkLength = ChunkedQueue.chunkLengthFor(capacity);
    return new RingQueue<>(
        new ChunkedQueue<>(capacity, chunkLength, 0, Backoff.AFTER_LOST_RACE), wait);
  }

  /** Returns an array ring for any number of producers and consumers. */
  public static <E> RingQueue<E> mpmc(int capacity) {
    return mpmc(capacity, WaitStrategy.ADAPTIVE);
  }

  /** As {@link #mpmc(int)}, waiting in the given way. */
  public static <E> RingQueue<E> mpmc(int capacity, WaitStrategy wait) {
    return arrayRing(Shape.MPMC, capacity, wait);
  }

  /** Returns an array ring for any number of producers and a single consumer. */
  public static <E> RingQueue<E> mpsc(int capacity) {
    return mpsc(capacity, WaitStrategy.ADAPTIVE);
  }

  /** As {@link #mpsc(int)}, waiting in the given way. */
  public static <E> RingQueue<E> mpsc(int capacity, WaitStrategy wait) {
    return arrayRing(Shape.MPSC, capacity, wait);
  }

  /** Returns an array ring for a single producer and any number of consumers. */
  public static <E> RingQueue<E> spmc(int capacity) {
    return spmc(capacity, WaitStrategy.ADAPTIVE);
  }

  /** As {@link #spmc(int)}, waiting in the given way. */
  public static <E> RingQueue<E> spmc(int capacity, WaitStrategy wait) {
    return arrayRing(Shape.SPMC, capacity, wait);
  }

  /**
   * Returns an array ring for a single producer and a single consumer. Its {@code offer(e)} and
   * {@code poll()} are wait-free, apart from waking a parked thread or a future.
   */
  public static <E> RingQueue<E> spsc(int capacity) {
    return spsc(capacity, WaitStrategy.ADAPTIVE);
  }

  /** As {@link #spsc(int)}, waiting in the given way. */
  public static <E> RingQueue<E> spsc(int capacity, WaitStrategy wait) {
    return arrayRing(Shape.SPSC, capacity, wait);
  }

  private static <E> RingQueue<E> arrayRing(Shape shape, int capacity, WaitStrategy wait) {
    String advice =
        capacity > Checks.MAX_RING_CAPACITY ? "; RingQueue.lockFree takes any capacity" : "";
    Checks.inRange("capacity", capacity, Checks.MAX_RING_CAPACITY, advice);
    requireNonNull(wait, "wait");
    Preloader.ofArrayRing(shape);
    return ArrayRingQueue.of(new ArrayRing<>(shape, capacity, 0, Backoff.AFTER_LOST_RACE), wait);
  }
}
