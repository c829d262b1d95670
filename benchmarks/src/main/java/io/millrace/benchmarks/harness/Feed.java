package io.millrace.benchmarks.harness;

import com.lmax.disruptor.BlockingWaitStrategy;
import com.lmax.disruptor.EventHandler;
import com.lmax.disruptor.LiteBlockingWaitStrategy;
import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.WaitStrategy;
import com.lmax.disruptor.dsl.Disruptor;
import com.lmax.disruptor.dsl.ProducerType;
import com.lmax.disruptor.util.DaemonThreadFactory;
import io.millrace.Receiver;
import io.millrace.benchmarks.harness.DisruptorLink.Event;
import io.millrace.flow.Flows;
import io.millrace.routing.Broadcast;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Flow;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.SubmissionPublisher;
import java.util.function.Consumer;

/** Gives every message to each of some listeners, on other threads, in its library's usual way. */
public interface Feed extends AutoCloseable {
  void put(Message message) throws InterruptedException;

  @Override
  void close();

  static Feed named(
      String name, int capacity, int producers, List<? extends Consumer<Message>> listeners) {
    ProducerType type = producers == 1 ? ProducerType.SINGLE : ProducerType.MULTI;
    return switch (name) {
      case "millrace-broadcast" -> new OverBroadcast(capacity, listeners);
      case "millrace-multicast" -> new OverMulticast(capacity, listeners);
      case "lmax-blocking" ->
          new OverDisruptor(capacity, listeners, type, new LiteBlockingWaitStrategy());
      case "lmax-blocking-plain" ->
          new OverDisruptor(capacity, listeners, type, new BlockingWaitStrategy());

      case "SubmissionPublisher-forkJoin" ->
          new OverPublisher(capacity, listeners, new ForkJoinPool());
      case "SubmissionPublisher-threads" ->
          new OverPublisher(capacity, listeners, Executors.newFixedThreadPool(listeners.size()));
      case "millrace-inTurn", "forwarding-ArrayBlockingQueue" -> Routes.merged(name, listeners);
      case "millrace-pipeline" -> Routes.pipeline(capacity, listeners);
      case "ArrayBlockingQueue-stages" -> Routes.stagesByHand(capacity, listeners);
      default -> throw new IllegalArgumentException("No such feed: " + name);
    };
  }

  /** A thread for each subscription. */
  final class OverBroadcast implements Feed {

    private final Broadcast<Message> broadcast;
    private final ExecutorService threads =
        Executors.newCachedThreadPool(DaemonThreadFactory.INSTANCE);

    @SuppressWarnings(
        "FutureReturnValueIgnored") // A reader that fails leaves its round unfinished.
    private OverBroadcast(int capacity, List<? extends Consumer<Message>> listeners) {
      broadcast = Broadcast.withCapacity(capacity);
      for (Consumer<Message> listener : listeners) {
        Receiver<Message> subscription = broadcast.subscribe();
        threads.submit(
            () -> {
              subscription.consume(listener);
              return null;
            });
      }
    }

    @Override
    public void put(Message message) throws InterruptedException {
      broadcast.put(message);
    }

    @Override
    public void close() {
      broadcast.close();
      threads.shutdown();
    }
  }

  /**
   * Subscribers with unbounded demand, on the same kind of pool as SubmissionPublisher-forkJoin.
   */
  final class OverMulticast implements Feed {
    private final Broadcast<Message> broadcast;
    private final ExecutorService threads = new ForkJoinPool();

    private OverMulticast(int capacity, List<? extends Consumer<Message>> listeners) {
      broadcast = Broadcast.withCapacity(capacity);
      Flow.Publisher<Message> publisher = Flows.multicast(broadcast::subscribe, threads);
      listeners.forEach(listener -> publisher.subscribe(new Unbounded(listener)));
    }

    @Override
    public void put(Message message) throws InterruptedException {
      broadcast.put(message);
    }

    @Override
    public void close() {
      broadcast.close();
      threads.shutdown();
    }

    private record Unbounded(Consumer<Message> listener) implements Flow.Subscriber<Message> {
      @Override
      public void onSubscribe(Flow.Subscription subscription) {
        subscription.request(Long.MAX_VALUE);
      }

      @Override
      public void onNext(Message message) {
        listener.accept(message);
      }

      @Override
      public void onError(Throwable failure) {
        // A subscriber that fails leaves its round unfinished.
      }

      @Override
      public void onComplete() {}
    }
  }

  /** Its own event processors, which report progress once a run. It is spared clearing events. */
  final class OverDisruptor implements Feed {
    private final Disruptor<Event> disruptor;
    private final RingBuffer<Event> ring;

    private OverDisruptor(
        int capacity,
        List<? extends Consumer<Message>> listeners,
        ProducerType type,
        WaitStrategy wait) {
      disruptor = new Disruptor<>(Event::new, capacity, DaemonThreadFactory.INSTANCE, type, wait);
      for (Consumer<Message> listener : listeners) {
        EventHandler<Event> handler = (event, sequence, endOfRun) -> listener.accept(event.message);
        disruptor.handleEventsWith(handler);
      }
      ring = disruptor.start();
    }

    @Override
    public void put(Message message) {
      Event.publish(ring, message);
    }

    @Override
    public void close() {
      disruptor.halt();
    }
  }

  /** Subscribers with unbounded demand, each with a buffer of the whole capacity. */
  final class OverPublisher implements Feed {
    private final SubmissionPublisher<Message> publisher;
    private final ExecutorService threads;

    @SuppressWarnings("FutureReturnValueIgnored") // As in OverBroadcast.
    private OverPublisher(
        int capacity, List<? extends Consumer<Message>> listeners, ExecutorService threads) {
      this.publisher = new SubmissionPublisher<>(threads, capacity);
      this.threads = threads;
      listeners.forEach(publisher::consume);
    }

    @Override
    public void put(Message message) {
      publisher.submit(message);
    }

    @Override
    public void close() {
      publisher.close();
      threads.shutdown();
    }
  }
}
