package io.millrace.examples.checksum;

import io.millrace.BoundedQueue;
import io.millrace.QueueStats;
import io.millrace.ring.RingQueue;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * The same job as {@link PipelineChecksums}, on bare queues: walker, queue, workers, queue,
 * printer. The output is in the order that the workers finish.
 *
 * <p>Each step tells the next of the end by {@code close()}. A step that fails tells both its
 * neighbours by {@code close(cause)}.
 */
public final class HandWiredChecksums {
  private static final int CAPACITY = 1000;

  private final BoundedQueue<Path> paths = RingQueue.spmc(CAPACITY); // A single producer.
  private final BoundedQueue<Checksum> checksums = RingQueue.mpsc(CAPACITY); // A single consumer.
  private final List<Thread> threads = new ArrayList<>();

  private HandWiredChecksums() {}

  public static void main(String[] args) throws InterruptedException {
    Command.main(HandWiredChecksums::run, args);
  }

  static Map<String, QueueStats> run(Iterable<Path> files, int workers, Consumer<Checksum> printer)
      throws InterruptedException {
    HandWiredChecksums job = new HandWiredChecksums();
    job.startWalker(files);
    job.startWorkers(workers);
    job.print(printer);
    return new TreeMap<>(Map.of("paths", job.paths.stats(), "checksums", job.checksums.stats()));
  }

  private void startWalker(Iterable<Path> files) {
    start(
        "walker",
        () -> {
          for (Path file : files) {
            paths.put(file);
          }
          paths.close();
        });
  }

  private void startWorkers(int count) {
    AtomicInteger working = new AtomicInteger(count);
    for (int i = 0; i < count; i++) {
      start(
          "worker-" + i,
          () -> {
            for (List<Path> next = new ArrayList<>(); paths.takeBatch(next, 1) > 0; next.clear()) {
              checksums.put(Checksum.of(next.get(0)));
            }
            if (working.decrementAndGet() == 0) {
              checksums.close();
            }
          });
    }
  }

  private void print(Consumer<Checksum> printer) throws InterruptedException {
    try {
      checksums.consume(printer);
    } finally {
      paths.close(); // If printing failed, these release the threads upstream.
      checksums.close();
      for (Thread thread : threads) {
        thread.join();
      }
    }
  }

  private void start(String name, Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (Throwable failure) {
                checksums.close(failure);
                paths.close(failure);
              }
            },
            name);
    threads.add(thread);
    thread.start();
  }

  private interface Work {
    void run() throws InterruptedException;
  }
}
