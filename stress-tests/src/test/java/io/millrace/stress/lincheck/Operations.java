package io.millrace.stress.lincheck;

import io.millrace.BoundedQueue;
import io.millrace.locking.BoundedDeque;
import io.millrace.locking.BoundedPriorityQueue;
import io.millrace.locking.FairQueue;
import io.millrace.locking.ManualClock;
import io.millrace.locking.MergingQueue;
import io.millrace.locking.WeightedQueue;
import io.millrace.ring.ShortChunks;
import io.millrace.ring.WaitStrategy;

/** The calls that Lincheck makes on the real queue. {@link Specification} has the same ones. */
public class Operations {
  final BoundedQueue<Integer> queue;

  public Operations() {
    this(LincheckTest.subject.create(LincheckTest.capacity, WaitStrategy.PARK));
  }

  Operations(BoundedQueue<Integer> queue) {
    this.queue = queue;
  }

  public boolean offer(int element) {
    return queue.offer(element);
  }

  public Integer poll() {
    return queue.poll();
  }

  public boolean remove(int element) {
    return queue.remove(element);
  }

  public Integer peek() {
    return queue.peek();
  }

  public boolean isEmpty() {
    return queue.isEmpty();
  }

  public int size() {
    return queue.size();
  }

  public void close() {
    queue.close();
  }

  /** {@code lockFree} on chunks so short that every call is at or near a boundary. */
  public static class OnShortChunks extends Operations {
    public OnShortChunks() {
      super(ShortChunks.queue(LincheckTest.capacity, LincheckTest.chunkLength));
    }
  }

  /** The deque's own operations. */
  public static class OfDeque extends Operations {
    private final BoundedDeque<Integer> deque = (BoundedDeque<Integer>) queue;

    public boolean offerFirst(int element) {
      return deque.offerFirst(element);
    }

    public Integer addLastEvicting(int element) {
      return deque.addLastEvicting(element);
    }

    public Integer pollLast() {
      return deque.pollLast();
    }

    public Integer get(int index) {
      return deque.get(index);
    }

    public Integer set(int index, int element) {
      return deque.set(index, element);
    }

    public Integer removeAt(int index) {
      return deque.removeAt(index);
    }

    public void rotate(int distance) {
      deque.rotate(distance);
    }

    public void reverse() {
      deque.reverse();
    }
  }

  /** The tracked element is even and all others odd: see {@link Specification.OfPriority}. */
  public static class OfPriority extends Operations {
    private final BoundedPriorityQueue<Integer> sorted = (BoundedPriorityQueue<Integer>) queue;
    private final BoundedPriorityQueue.Handle<Integer> handle = sorted.offerTracked(0);

    public OfPriority() {
      super(BoundedPriorityQueue.<Integer>naturalOrder(LincheckTest.capacity));
    }

    @Override
    public boolean offer(int element) {
      return sorted.offer(2 * element + 1);
    }

    public Integer addEvicting(int element) {
      return sorted.addEvicting(2 * element + 1);
    }

    public boolean updateByHandle(int element) {
      return handle.update(2 * element);
    }

    public boolean removeByHandle() {
      return handle.remove();
    }

    public Integer peekLast() {
      return sorted.peekLast();
    }

    public Integer pollLast() {
      return sorted.pollLast();
    }
  }

  /** A queue whose elements expire at the second tick after they came. */
  public static class OfExpiring extends Operations {
    private final ManualClock clock;

    public OfExpiring() {
      this(new ManualClock());
    }

    private OfExpiring(ManualClock clock) {
      super(clock.queue(LincheckTest.capacity));
      this.clock = clock;
    }

    public void tick() {
      clock.tick();
    }
  }

  /** An evicting queue in which an element weighs its own value. */
  public static class OfWeighted extends Operations {
    static final int MAX_WEIGHT = 2;

    public OfWeighted() {
      super(
          WeightedQueue.evicting(
              LincheckTest.capacity, MAX_WEIGHT, Integer::intValue, dropped -> {}));
    }

    public long weight() {
      return ((WeightedQueue<Integer>) queue).weight();
    }
  }

  /** Odd and even elements are the two keys. The capacity is that of one key. */
  public static class OfFair extends Operations {
    public OfFair() {
      super(
          FairQueue.byKey(
              LincheckTest.capacity + 1, LincheckTest.capacity, element -> element % 2));
    }
  }

  /** An element's key is its last digit, and a merge counts in the tens. */
  public static class OfMerging extends Operations {
    public OfMerging() {
      super(
          MergingQueue.byKey(
              LincheckTest.capacity, element -> element % 10, (older, newer) -> older + 10));
    }
  }
}
