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
 * IllegalArgumentException} for one that is out of range. {@link WaitStrategy} says how threads
 * wait.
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
 * <h2>Atomicity</h2>
 *
 * Inserting or removing one element, {@code peek}, {@code size}, {@code isEmpty}, {@code
 * remove(Object)} and {@code close} each take effect at one instant, apart from the rare cases
 * below. Bulk operations do not: other threads' operations may fall between their elements. {@code
 * contains}, {@code toArray} and iterators are weakly consistent: they see each element that stays
 * throughout the call, and may miss one that comes or goes.
 *
 * <p>{@code drainTo} and {@code takeBatch} remove an element before they add it to your collection.
 * If that collection's {@code add} throws, the element is lost. A plain {@link ArrayList} is safe,
 * because the ring makes room in it first. It is also the fastest on an array ring.
 *
 * <h2>Rare cases</h2>
 *
 * On a side of an array ring that threads share, {@code offer} and {@code poll} first claim a slot
 * and then fill or clear it. If a thread is suspended between those steps, the other side has to
 * wait when it reaches that slot. A timed call then gives up at most a second after its time-out.
 * {@link #spsc(int)} and {@link #lockFree(int)} have no such gap.
 *
 * <p>A {@link StackOverflowError} inside a call can stop an array ring for good.
 *
 * <p>Other threads may see the effect of a call on a single side a moment after it has returned,
 * unless the call <i>happens-before</i> them. So a thread that waits for a single side looks again
 * by itself a few times at first.
 *
 * <p>If a thread other than a single producer closes the ring, one last insert may succeed after
 * consumers were told that the ring has ended. A later {@code poll} finds its element.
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
   * <p>Its {@code offer(e)} and {@code poll()} are lock-free: a thread that stops inside one of
   * them never keeps another thread's call from finishing. There are three exceptions. A removal
   * from the middle holds up consumers while it moves elements, but not while your code runs.
   * Waking a parked thread may take a lock inside the JVM. And a call that finds a future pending
   * takes a lock for a moment, and may call that future's executor.
   *
   * <p>A {@link StackOverflowError} inside {@code offer(e)} or {@code poll()} leaves the queue
   * whole, with that call either done or not done. If the heap runs out part-way through {@code
   * offerAll}, it returns the number that went in.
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
