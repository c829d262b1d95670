package io.millrace.benchmarks;

import io.millrace.ring.RingQueue;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;

/**
 * Prints how long a new JVM takes to make its first queue and pass one element through it. JMH
 * cannot measure this, because it has loaded much of the JDK by the time that a benchmark runs.
 */
public final class FirstQueue {
  private FirstQueue() {}

  /** With the argument {@code jdk}, it measures an {@code ArrayBlockingQueue}. */
  public static void main(String[] args) throws InterruptedException {
    if (args.length > 1 || (args.length == 1 && !args[0].equals("jdk"))) {
      throw new IllegalArgumentException("Expected jdk or nothing, but got " + List.of(args));
    }
    long start = System.nanoTime();
    BlockingQueue<String> queue =
        args.length == 0 ? RingQueue.lockFree(16) : new ArrayBlockingQueue<>(16);
    queue.put("first");
    queue.take();
    long micros = (System.nanoTime() - start) / 1_000;
    System.out.println(micros / 1e3 + " ms");
  }
}
