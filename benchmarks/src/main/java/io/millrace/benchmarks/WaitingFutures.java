package io.millrace.benchmarks;

import io.millrace.BoundedQueue;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Message;
import io.millrace.benchmarks.harness.Queues;
import java.util.Collections;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** What an insert and a removal cost while futures wait for sizes that the queue never falls to. */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class WaitingFutures extends Defaults {
  private static final int SIZE = 20_000;

  @Param({"millrace-lockFree", "millrace-deque"})
  public String queue;

  @Param({"0", "1", "10000"})
  public int futures;

  private final Message message = new Message(1);
  private BoundedQueue<Message> messages;

  @Setup
  @SuppressWarnings("FutureReturnValueIgnored") // They only have to be pending.
  public void start() {
    messages = (BoundedQueue<Message>) Queues.<Message>blocking(queue, 2 * SIZE);
    messages.addAll(Collections.nCopies(SIZE, message));
    for (int size = 0; size < futures; size++) {
      messages.whenDrainedTo(size, Runnable::run);
    }
  }

  @Benchmark
  public Message offerAndPoll() {
    messages.add(message);
    return messages.remove();
  }
}
