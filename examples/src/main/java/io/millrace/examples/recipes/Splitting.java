package io.millrace.examples.recipes;

import io.millrace.BoundedQueue;
import io.millrace.Sender;
import io.millrace.ring.RingQueue;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;

/** Several producers fill one queue, which closes when the last has finished or the first fails. */
public final class Splitting {
  private Splitting() {}

  /** Gives each source a thread of {@code threads}, and consumes on the calling thread. */
  public static <E> void merge(
      List<Iterable<E>> sources, ExecutorService threads, Consumer<E> action) {
    try (BoundedQueue<E> queue = RingQueue.lockFree(1000)) {
      List<Sender<E>> senders = queue.split(sources.size());
      for (int i = 0; i < sources.size(); i++) {
        Iterable<E> source = sources.get(i);
        Sender<E> sender = senders.get(i);
        threads.execute(() -> produce(source, sender));
      }
      for (E element : queue.untilEnded()) {
        action.accept(element);
      }
    }
  }

  private static <E> void produce(Iterable<E> source, Sender<E> sender) {
    try {
      for (E element : source) {
        sender.put(element);
      }
      sender.close();
    } catch (Throwable failure) {
      sender.close(failure);
    }
  }
}
