package io.millrace.ring;

import io.millrace.BoundedQueue;
import java.util.ArrayList;

/**
 * A first-in-first-out {@link BoundedQueue} on an array that is allocated up front. {@link
 * #mpmc(int)} replaces an {@code ArrayBlockingQueue}; the other factories give up some freedom for
 * speed, or some speed for a progress guarantee. Each takes a capacity from 1 to 2<sup>30</sup>,
 * keeps it exactly, and throws {@link IllegalArgumentException} for any other.
 *
 * <h2>Single sides</h2>
 *
 * "Single" means one thread at a time. The role may pass to another thread, if the hand-over is a
 * <i>happens-before</i> edge such as a lock or {@code Thread.join}. On a single-consumer ring every
 * method that removes is the consumer's, {@code clear} and an iterator's {@code remove} among them.
 * Methods that only read, and {@code close}, are safe from any thread. With assertions on, two
 * threads inside a single side get an {@link AssertionError}; with them off, that corrupts the
 * ring.
 *
 * <p>A single side ends each operation with a release store and no fence, so other threads may see
 * it a moment after the call has returned. Any thread that the call <i>happens-before</i> sees it.
 * A thread that waits for a single side also wakes by itself now and then, at length once a second.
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
 * call, and may miss one that comes or goes. Batches claim a range of slots in one step, except on
 * {@link #lockFree(int)}; {@code drainTo} and {@code takeBatch} do so when the sink is a plain
 * {@link ArrayList}, which is known not to refuse an element.
 *
 * <h2>Progress</h2>
 *
 * {@code offer} and {@code poll} take no lock. On a shared side they claim a slot and then fill or
 * clear it, so a thread that is suspended between the two holds up the other side when that reaches
 * the slot. The held-up thread yields and then naps; a timed call gives up at most a second after
 * its time-out. {@link #spsc(int)} and {@link #lockFree(int)} have no such gap. Removing from the
 * interior holds up consumers while it copies and moves elements, but not while your code runs.
 *
 * <p>A call that fails because the ring is full or empty never backs off. One that succeeds may
 * pause for up to four microseconds, for each of two reasons: it lost a race to a rival, or it has
 * caught up with the other side while that is moving millions of elements a second. {@link
 * WaitStrategy#PARK} turns the second kind off.
 *
 * @param <E> the type of the elements
 */
public abstract sealed class RingQueue<E> extends AbstractRing<E> implements BoundedQueue<E>
    permits ArrayRing, LockFreeRing {

  RingQueue(Shape shape, int capacity, WaitStrategy wait, long origin) {
    super(shape, capacity, wait, origin);
  }

  /** Returns a ring for any number of producers and consumers: any method, from any thread. */
  public static <E> RingQueue<E> mpmc(int capacity) {
    return mpmc(capacity, WaitStrategy.ADAPTIVE);
  }

  /** As {@link #mpmc(int)}, waiting in the given way. */
  public static <E> RingQueue<E> mpmc(int capacity, WaitStrategy wait) {
    return new ArrayRing<>(Shape.MPMC, capacity, wait, 0);
  }

  /** Returns a ring for any number of producers and a single consumer. */
  public static <E> RingQueue<E> mpsc(int capacity) {
    return mpsc(capacity, WaitStrategy.ADAPTIVE);
  }

  /** As {@link #mpsc(int)}, waiting in the given way. */
  public static <E> RingQueue<E> mpsc(int capacity, WaitStrategy wait) {
    return new ArrayRing<>(Shape.MPSC, capacity, wait, 0);
  }

  /** Returns a ring for a single producer and any number of consumers. */
  public static <E> RingQueue<E> spmc(int capacity) {
    return spmc(capacity, WaitStrategy.ADAPTIVE);
  }

  /** As {@link #spmc(int)}, waiting in the given way. */
  public static <E> RingQueue<E> spmc(int capacity, WaitStrategy wait) {
    return new ArrayRing<>(Shape.SPMC, capacity, wait, 0);
  }

  /**
   * Returns a ring for a single producer and a single consumer. Its {@code offer(e)} and {@code
   * poll()} are wait-free, apart from waking a parked thread.
   */
  public static <E> RingQueue<E> spsc(int capacity) {
    return spsc(capacity, WaitStrategy.ADAPTIVE);
  }

  /** As {@link #spsc(int)}, waiting in the given way. */
  public static <E> RingQueue<E> spsc(int capacity, WaitStrategy wait) {
    return new ArrayRing<>(Shape.SPSC, capacity, wait, 0);
  }

  /**
   * Returns a ring for any number of producers and consumers whose {@code offer(e)} and {@code
   * poll()} are lock-free: a thread stopped anywhere inside either never keeps another from
   * finishing either. Each insert allocates a small node, which its slot keeps until the next lap.
   *
   * <p>Besides the blocking calls, three things can wait. {@code remove(Object)}, {@code removeIf},
   * {@code removeAll}, {@code retainAll} and an iterator's {@code remove} hold up consumers and
   * {@code peek} until they are done. Those methods and the ones that copy ({@code contains},
   * {@code iterator}, {@code toArray}, {@code toString}) share a lock. And waking a parked thread
   * calls {@code LockSupport.unpark}, inside which the JVM may briefly take a lock of its own.
   */
  public static <E> RingQueue<E> lockFree(int capacity) {
    return lockFree(capacity, WaitStrategy.ADAPTIVE);
  }

  /** As {@link #lockFree(int)}, waiting in the given way. */
  public static <E> RingQueue<E> lockFree(int capacity, WaitStrategy wait) {
    return new LockFreeRing<>(capacity, wait, 0);
  }
}
