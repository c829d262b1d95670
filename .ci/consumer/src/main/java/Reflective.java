package consumer;

import io.millrace.BoundedQueue;
import io.millrace.locking.BoundedDeque;
import io.millrace.locking.BoundedPriorityQueue;
import io.millrace.locking.ExpiringQueue;
import io.millrace.locking.FairQueue;
import io.millrace.locking.MergingQueue;
import io.millrace.locking.WeightedQueue;
import io.millrace.ring.RingQueue;
import io.millrace.routing.Broadcast;
import io.millrace.routing.Select;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;

/**
 * Reads every kind of queue and receiver as bean-style tools do: through each object's own class.
 */
public final class Reflective {
  private Reflective() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    List<BoundedQueue<Integer>> queues =
        List.of(
            RingQueue.lockFree(4),
            RingQueue.spsc(4),
            RingQueue.mpsc(4),
            RingQueue.spmc(4),
            RingQueue.mpmc(4),
            BoundedDeque.blocking(4),
            FairQueue.byKey(4, 4, element -> element),
            MergingQueue.byKey(4, element -> element, Integer::sum),
            BoundedPriorityQueue.orderedBy(4, Integer::compare),
            WeightedQueue.blocking(4, 4, element -> 1),
            ExpiringQueue.fixed(4, Duration.ofDays(1), element -> {}));
    Executor direct = Runnable::run;
    for (BoundedQueue<Integer> queue : queues) {
      queue.getClass().getMethod("whenReadable", Executor.class).invoke(queue, direct);
      queue.getClass().getMethod("offer", Object.class).invoke(queue, 7);
      System.out.println(call(call(queue, "stats"), "size") + " " + call(queue, "poll"));
    }
    Broadcast<Integer> broadcast = Broadcast.withCapacity(4);
    Broadcast.Subscription<Integer> subscription = broadcast.subscribe();
    for (Object receiver : List.of(subscription, Select.firstOf(List.of(subscription)))) {
      broadcast.offer(7);
      System.out.println(call(call(subscription, "stats"), "size") + " " + call(receiver, "poll"));
    }
  }

  private static Object call(Object target, String method) throws ReflectiveOperationException {
    return target.getClass().getMethod(method).invoke(target);
  }
}
