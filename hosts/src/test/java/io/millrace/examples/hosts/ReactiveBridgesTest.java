package io.millrace.examples.hosts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.BoundedQueue;
import io.millrace.Receiver;
import io.millrace.Sender;
import io.millrace.ring.RingQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Each library copies from one queue to another, so it both reads and writes. */
@ParameterizedClass
@ValueSource(strings = {"Reactor", "Mutiny"})
class ReactiveBridgesTest {
  private final ExecutorService loop = Executors.newSingleThreadExecutor();
  private final RuntimeException cause = new IllegalStateException("broken");
  private final BoundedQueue<Integer> output = RingQueue.spsc(8);
  private final List<Integer> received = new ArrayList<>();
  private final String library;

  ReactiveBridgesTest(String library) {
    this.library = library;
  }

  @AfterEach
  void stopTheLoop() {
    loop.shutdown();
  }

  @Test
  void aSlowReaderHoldsTheSourceBack() throws Exception {
    BoundedQueue<Integer> input = closedWith(50_000, null);
    copy(input, element -> element, output);
    output.consume(
        element -> {
          received.add(element);
          assertThat(input.stats().dequeued() - received.size())
              .isLessThanOrEqualTo(64 + output.capacity());
        });
    assertThat(received).isEqualTo(IntStream.range(0, 50_000).boxed().toList());
  }

  @Test
  void aQueuesFailurePassesThroughTheLibraryAfterItsElements() {
    copy(closedWith(100, cause), element -> element, output);
    assertThatThrownBy(() -> output.consume(received::add)).cause().isSameAs(cause);
    assertThat(received).hasSize(100);
  }

  @Test
  void aFailureInTheLibraryClosesTheOutputAndLeavesTheRestQueued() {
    BoundedQueue<Integer> input = closedWith(100, null);
    copy(
        input,
        element -> {
          if (element == 10) {
            throw cause;
          }
          return element;
        },
        output);
    assertThatThrownBy(() -> output.consume(received::add)).cause().isSameAs(cause);
    assertThat(received).hasSize(10);
    assertThat(input).hasSize(89);
  }

  @Test
  void fiftyQueuesAllDeliverOnOneThread() throws Exception {
    BoundedQueue<Integer> merged = RingQueue.lockFree(8);
    merged.split(50).forEach(part -> copy(closedWith(200, null), element -> element, part));
    merged.consume(received::add);
    assertThat(received).hasSize(50 * 200);
  }

  private void copy(Receiver<Integer> from, UnaryOperator<Integer> step, Sender<Integer> to) {
    if (library.equals("Reactor")) {
      ReactorBridge.write(ReactorBridge.read(from, loop).map(step), to, loop);
    } else {
      MutinyBridge.write(MutinyBridge.read(from, loop).map(step), to, loop);
    }
  }

  private static BoundedQueue<Integer> closedWith(int size, Throwable failure) {
    BoundedQueue<Integer> queue = RingQueue.lockFree(size);
    IntStream.range(0, size).forEach(queue::add);
    if (failure == null) {
      queue.close();
    } else {
      queue.close(failure);
    }
    return queue;
  }
}
