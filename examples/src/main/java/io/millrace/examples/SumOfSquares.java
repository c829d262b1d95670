package io.millrace.examples;

import io.millrace.BoundedQueue;
import io.millrace.ring.RingQueue;
import java.util.concurrent.atomic.AtomicLong;

public class SumOfSquares {
  public static void main(String[] args) throws InterruptedException {
    BoundedQueue<Long> queue = RingQueue.lockFree(100);
    AtomicLong sum = new AtomicLong();
    Thread consumer =
        new Thread(
            () -> {
              try {
                queue.consume(number -> sum.addAndGet(number * number)); // Waits while it is empty.
              } catch (InterruptedException interrupt) {
                queue.close(interrupt); // Tells the producer that nobody is listening.
              }
            });
    consumer.start();
    for (long number = 1; number <= 1000; number++) {
      queue.put(number); // Waits while it is full.
    }
    queue.close(); // The consumer gets what is left, and then consume returns.
    consumer.join();
    System.out.println(sum); // 333833500
  }
}
