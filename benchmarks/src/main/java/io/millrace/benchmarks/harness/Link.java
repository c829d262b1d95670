package io.millrace.benchmarks.harness;

import io.millrace.BoundedQueue;
import java.util.List;
import java.util.concurrent.BlockingQueue;

/** The blocking calls that queues, the LMAX Disruptor and jox's channel have in common. */
public interface Link {
  void put(Message message) throws InterruptedException;

  Message take() throws InterruptedException;

  void putAll(List<Message> messages) throws InterruptedException;

  /** Waits for one message, then takes what is there, up to {@code max}. */
  void takeBatch(List<Message> sink, int max) throws InterruptedException;

  static Link named(String name, int capacity, int producers) {
    if (name.equals("jox-channel")) {
      return new JoxLink(capacity);
    }
    return name.startsWith("lmax-")
        ? new DisruptorLink(name, capacity, producers)
        : new OverQueue(Queues.blocking(name, capacity));
  }

  /** Uses a queue's own batch calls if it has any. */
  final class OverQueue implements Link {
    private final BlockingQueue<Message> queue;

    private OverQueue(BlockingQueue<Message> queue) {
      this.queue = queue;
    }

    @Override
    public void put(Message message) throws InterruptedException {
      queue.put(message);
    }

    @Override
    public Message take() throws InterruptedException {
      return queue.take();
    }

    @Override
    public void putAll(List<Message> messages) throws InterruptedException {
      if (queue instanceof BoundedQueue<Message> bounded) {
        bounded.putAll(messages);
      } else {
        for (Message message : messages) {
          queue.put(message);
        }
      }
    }

    @Override
    public void takeBatch(List<Message> sink, int max) throws InterruptedException {
      if (queue instanceof BoundedQueue<Message> bounded) {
        bounded.takeBatch(sink, max);
      } else if (queue.drainTo(sink, max) == 0) {
        sink.add(queue.take());
      }
    }
  }
}
