package io.millrace.benchmarks.harness;

import com.conversantmedia.util.concurrent.DisruptorBlockingQueue;
import com.conversantmedia.util.concurrent.MPMCBlockingQueue;
import com.conversantmedia.util.concurrent.PushPullBlockingQueue;
import com.conversantmedia.util.concurrent.SpinPolicy;
import io.millrace.locking.BoundedDeque;
import io.millrace.locking.BoundedPriorityQueue;
import io.millrace.locking.ExpiringQueue;
import io.millrace.ring.RingQueue;
import io.millrace.ring.WaitStrategy;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.stream.Stream;
import org.agrona.concurrent.ManyToManyConcurrentArrayQueue;
import org.agrona.concurrent.ManyToOneConcurrentArrayQueue;
import org.agrona.concurrent.OneToOneConcurrentArrayQueue;
import org.jctools.queues.MpmcArrayQueue;
import org.jctools.queues.MpscArrayQueue;
import org.jctools.queues.SpscArrayQueue;
import org.jctools.queues.varhandle.MpmcVarHandleArrayQueue;
import org.jctools.queues.varhandle.MpscVarHandleArrayQueue;
import org.jctools.queues.varhandle.SpscVarHandleArrayQueue;

/** Our queues and their peers, by the names that benchmark parameters use. */
public final class Queues {

  private Queues() {}

  /** Returns so many queues of one kind, already in the old generation. */
  public static List<BlockingQueue<Message>> several(int count, String name, int capacity) {
    return tenured(
        Stream.generate(() -> Queues.<Message>blocking(name, capacity)).limit(count).toList());
  }

  public static <E> BlockingQueue<E> blocking(String name, int capacity) {
    return switch (name) {
      case "millrace-spsc" -> RingQueue.spsc(capacity);
      case "millrace-mpsc" -> RingQueue.mpsc(capacity);
      case "millrace-spmc" -> RingQueue.spmc(capacity);
      case "millrace-mpmc" -> RingQueue.mpmc(capacity);
      case "millrace-lockFree" -> RingQueue.lockFree(capacity);
      case "millrace-lockFree-park" -> RingQueue.lockFree(capacity, WaitStrategy.PARK);
      case "millrace-lockFree-spin" -> RingQueue.lockFree(capacity, WaitStrategy.SPIN);
      case "millrace-deque" -> BoundedDeque.blocking(capacity);
      case "millrace-expiring" -> // Nothing waits that long, so every message arrives.
          ExpiringQueue.adaptive(capacity, Duration.ofHours(2), Duration.ofHours(1), late -> {});
      case "ArrayBlockingQueue" -> new ArrayBlockingQueue<>(capacity);
      case "LinkedBlockingQueue" -> new LinkedBlockingQueue<>(capacity);
      case "LinkedBlockingDeque" -> new LinkedBlockingDeque<>(capacity);
      case "conversant-waiting" -> new DisruptorBlockingQueue<>(capacity, SpinPolicy.WAITING);
      case "conversant-blocking" -> new DisruptorBlockingQueue<>(capacity, SpinPolicy.BLOCKING);
      case "conversant-spinning" -> new DisruptorBlockingQueue<>(capacity, SpinPolicy.SPINNING);
      case "conversant-mpmc" -> new MPMCBlockingQueue<>(capacity);
      case "conversant-pushpull" -> new PushPullBlockingQueue<>(capacity, SpinPolicy.WAITING);
      case "conversant-pushpull-spinning" ->
          new PushPullBlockingQueue<>(capacity, SpinPolicy.SPINNING);
      default -> throw new IllegalArgumentException("No such queue: " + name);
    };
  }

  public static <E> Queue<E> any(String name, int capacity) {
    return switch (name) {
      case "jctools-spsc" -> new SpscArrayQueue<>(capacity);
      case "jctools-mpsc" -> new MpscArrayQueue<>(capacity);
      case "jctools-mpmc" -> new MpmcArrayQueue<>(capacity);
      case "jctools-varhandle-spsc" -> new SpscVarHandleArrayQueue<>(capacity);
      case "jctools-varhandle-mpsc" -> new MpscVarHandleArrayQueue<>(capacity);
      case "jctools-varhandle-mpmc" -> new MpmcVarHandleArrayQueue<>(capacity);
      case "jctools-mpsc-relaxed" -> new RelaxedMpsc<>(capacity);
      case "jctools-mpmc-relaxed" -> new RelaxedMpmc<>(capacity);
      case "agrona-spsc" -> new OneToOneConcurrentArrayQueue<>(capacity);
      case "agrona-mpsc" -> new ManyToOneConcurrentArrayQueue<>(capacity);
      case "agrona-mpmc" -> new ManyToManyConcurrentArrayQueue<>(capacity);
      default -> blocking(name, capacity);
    };
  }

  /** The JDK's queue starts with room for {@code capacity} elements, so it never grows. */
  public static Queue<Message> leastFirst(String name, int capacity) {
    Comparator<Message> order = Comparator.comparingLong(Message::value);
    return switch (name) {
      case "millrace-priority" -> BoundedPriorityQueue.orderedBy(capacity, order);
      case "PriorityBlockingQueue" -> new PriorityBlockingQueue<>(capacity, order);

      default -> throw new IllegalArgumentException("No such queue: " + name);
    };
  }

  /** Moves {@code queue} to the old generation, where a server's queues live. */
  public static <Q> Q tenured(Q queue) {
    System.gc();
    return queue;
  }

  /** JCTools' relaxed calls may fail spuriously, which is no harm to a caller that retries. */
  private static final class RelaxedMpsc<E> extends MpscArrayQueue<E> {
    RelaxedMpsc(int capacity) {
      super(capacity);
    }

    @Override
    public E poll() {
      return relaxedPoll();
    }
  }

  private static final class RelaxedMpmc<E> extends MpmcArrayQueue<E> {
    RelaxedMpmc(int capacity) {
      super(capacity);
    }

    @Override
    public boolean offer(E element) {
      return relaxedOffer(element);
    }

    @Override
    public E poll() {
      return relaxedPoll();
    }
  }
}
