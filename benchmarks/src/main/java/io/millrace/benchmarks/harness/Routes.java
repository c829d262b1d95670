package io.millrace.benchmarks.harness;

import io.millrace.BoundedQueue;
import io.millrace.pipeline.Pipeline;
import io.millrace.ring.RingQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;

/** Feeds with one listener, which messages reach through a select or through three stages. */
final class Routes {
  private static final int LANES = 4;
  private static final int STAGES = 3;

  private interface Step {
    void run() throws InterruptedException;
  }

  private record Route(Schedule.Destination entrance, Runnable stop) implements Feed {
    @Override
    public void put(Message message) throws InterruptedException {
      entrance.put(message);
    }

    @Override
    public void close() {
      stop.run();
    }
  }

  private Routes() {}

  /** The one producer uses the lanes of the {@link Merge} in turn. */
  static Feed merged(String name, List<? extends Consumer<Message>> listeners) {
    Consumer<Message> listener = only(listeners);
    Merge merge = Merge.named(name, LANES);
    Thread reader = repeat(() -> listener.accept(merge.take()));
    int[] sent = {0};
    return new Route(
        message -> merge.put(sent[0]++ & (LANES - 1), message),
        () -> {
          reader.interrupt();
          merge.close();
        });
  }

  static Feed pipeline(int capacity, List<? extends Consumer<Message>> listeners) {
    Consumer<Message> listener = only(listeners);
    BoundedQueue<Message> inbox = RingQueue.lockFree(capacity);
    Pipeline<Message> stages = Pipeline.fromQueue(inbox).linkCapacity(capacity);
    for (int i = 0; i < STAGES; i++) {
      stages = stages.map(message -> message);
    }
    return new Route(inbox::put, stages.start(listener::accept)::shutdownNow);
  }

  /** It has one thread fewer than the pipeline, because its first stage reads the inbox itself. */
  static Feed stagesByHand(int capacity, List<? extends Consumer<Message>> listeners) {
    Consumer<Message> listener = only(listeners);
    List<BlockingQueue<Message>> links = Queues.several(STAGES + 1, "ArrayBlockingQueue", capacity);
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < STAGES; i++) {
      BlockingQueue<Message> input = links.get(i);
      BlockingQueue<Message> output = links.get(i + 1);
      threads.add(repeat(() -> output.put(input.take())));
    }
    threads.add(repeat(() -> listener.accept(links.get(STAGES).take())));
    return new Route(links.get(0)::put, () -> threads.forEach(Thread::interrupt));
  }

  private static Consumer<Message> only(List<? extends Consumer<Message>> listeners) {
    if (listeners.size() != 1) {
      throw new IllegalArgumentException("A route has one listener, not " + listeners.size());
    }
    return listeners.get(0);
  }

  /** Starts a thread that runs the step again and again, until it is interrupted. */
  private static Thread repeat(Step step) {
    Thread thread =
        new Thread(
            () -> {
              try {
                while (true) {
                  step.run();
                }
              } catch (InterruptedException stopped) {
                Thread.currentThread().interrupt();
              }
            });
    thread.start();
    return thread;
  }
}
