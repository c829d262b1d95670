package io.millrace.examples;

import io.millrace.BoundedQueue;
import io.millrace.locking.BoundedDeque;
import io.millrace.locking.BoundedPriorityQueue;
import io.millrace.pipeline.Pipeline;
import io.millrace.ring.RingQueue;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;

/** A few lines with each part of the library. The docs quote this file. */
public final class Tour {
  private Tour() {}

  public static void main(String[] args) throws InterruptedException {
    swapIn();
    closeInsteadOfPoisonPills();
    lockingQueues();
    pipeline();
  }

  private static void swapIn() throws InterruptedException {
    BlockingQueue<String> queue = RingQueue.lockFree(1000); // was: new ArrayBlockingQueue<>(1000)
    queue.put("swapped");
    System.out.println(queue.take());
  }

  private static void closeInsteadOfPoisonPills() throws InterruptedException {
    BoundedQueue<String> jobs = RingQueue.lockFree(100);
    jobs.putAll(List.of("first", "second"));
    jobs.close(); // Once, however many consumers there are.
    jobs.consume(System.out::println); // Returns when the queue is closed and drained.
  }

  private static void lockingQueues() {
    BoundedDeque<Integer> lastThree = BoundedDeque.evicting(3);
    BoundedPriorityQueue<Integer> leastThree = BoundedPriorityQueue.naturalOrder(3);
    for (int reading : List.of(5, 1, 4, 9, 2)) {
      lastThree.add(reading);
      leastThree.addEvicting(reading);
    }
    System.out.println(lastThree + " " + leastThree); // [4, 9, 2] [1, 2, 4]
  }

  private static void pipeline() throws InterruptedException {
    Pipeline.from(List.of("1", "2", "3", "4", "5"))
        .map(4, Integer::parseInt) // Four workers, input order kept.
        .filter(number -> number != 3)
        .batch(3, Duration.ofMinutes(1))
        .forEach(System.out::println); // [1, 2, 4], then [5]
  }
}
