package io.millrace.benchmarks.harness;

import io.millrace.BoundedQueue;
import io.millrace.Receiver;
import io.millrace.ring.RingQueue;
import io.millrace.routing.Select;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Several queues, called lanes, that one thread reads. */
public interface Merge extends AutoCloseable {
  int CAPACITY = 1024;

  void put(int lane, Message message) throws InterruptedException;

  Message take() throws InterruptedException;

  @Override
  default void close() {}

  /** A name that {@link Link} knows gives one queue, which all the lanes share. */
  static Merge named(String name, int lanes) {
    if (name.startsWith(Forwarded.PREFIX)) {
      return new Forwarded(name.substring(Forwarded.PREFIX.length()), lanes);
    }
    return switch (name) {
      case "millrace-inTurn" -> new Selected(lanes);
      default -> new Shared(Link.named(name, CAPACITY, lanes));
    };
  }

  final class Selected implements Merge {
    private final List<BoundedQueue<Message>> lanes;
    private final Receiver<Message> select;

    private Selected(int count) {
      lanes =
          Stream.<BoundedQueue<Message>>generate(() -> RingQueue.lockFree(CAPACITY))
              .limit(count)
              .toList();
      select = Select.inTurn(lanes);
    }

    @Override
    public void put(int lane, Message message) throws InterruptedException {
      lanes.get(lane).put(message);
    }

    @Override
    public Message take() throws InterruptedException {
      return select.take();
    }
  }

  /** What a caller without a select does: a thread for each lane moves batches to one queue. */
  final class Forwarded implements Merge {
    private static final String PREFIX = "forwarding-";
    private static final int BATCH = 256;

    private final List<Link> lanes = new ArrayList<>();
    private final List<Thread> forwarders = new ArrayList<>();
    private final Link merged;

    private Forwarded(String queue, int count) {
      merged = Link.named(queue, CAPACITY, count);
      for (int i = 0; i < count; i++) {
        Link lane = Link.named(queue, CAPACITY, 1);
        lanes.add(lane);
        forwarders.add(new Thread(() -> forward(lane), "forwarder-" + i));
      }
      forwarders.forEach(Thread::start);
    }

    @Override
    public void put(int lane, Message message) throws InterruptedException {
      lanes.get(lane).put(message);
    }

    @Override
    public Message take() throws InterruptedException {
      return merged.take();
    }

    @Override
    public void close() {
      forwarders.forEach(Thread::interrupt);
    }

    private void forward(Link lane) {
      List<Message> batch = new ArrayList<>(BATCH);
      try {
        while (true) {
          lane.takeBatch(batch, BATCH);
          merged.putAll(batch);
          batch.clear();
        }
      } catch (InterruptedException closed) {
        Thread.currentThread().interrupt();
      }
    }
  }

  record Shared(Link queue) implements Merge {
    @Override
    public void put(int lane, Message message) throws InterruptedException {
      queue.put(message);
    }

    @Override
    public Message take() throws InterruptedException {
      return queue.take();
    }
  }
}
