package io.millrace.examples.recipes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.BoundedQueue;
import io.millrace.ring.RingQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class LoopReaderTest {
  private final ExecutorService loop = Executors.newSingleThreadExecutor();
  private final BoundedQueue<Integer> queue = RingQueue.lockFree(16);
  private final RuntimeException failure = new IllegalArgumentException();

  @AfterEach
  void stop() {
    loop.shutdownNow();
  }

  @Test
  void oneLoopReadsFiftyQueuesInOrder() throws Exception {
    List<BoundedQueue<Integer>> queues =
        Stream.<BoundedQueue<Integer>>generate(() -> RingQueue.lockFree(16)).limit(50).toList();
    List<List<Integer>> got = Stream.<List<Integer>>generate(ArrayList::new).limit(50).toList();
    CompletableFuture<?>[] ends = new CompletableFuture<?>[50];
    for (int i = 0; i < 50; i++) {
      ends[i] = LoopReader.start(queues.get(i), loop, got.get(i)::add);
    }
    List<Integer> sent = IntStream.range(0, 2_000).boxed().toList();
    for (int element : sent) {
      for (BoundedQueue<Integer> each : queues) {
        each.put(element);
      }
    }
    queues.forEach(BoundedQueue::close);
    CompletableFuture.allOf(ends).get();
    assertThat(got).containsOnly(sent);
  }

  @Test
  void aCauseArrivesAfterTheElements() {
    List<Integer> got = new ArrayList<>();
    queue.addAll(List.of(1, 2));
    queue.close(failure);
    assertThatThrownBy(LoopReader.start(queue, loop, got::add)::get).rootCause().isSameAs(failure);
    assertThat(got).containsExactly(1, 2);
  }

  @Test
  void anActionThatThrowsEndsTheReading() {
    queue.add(1);
    CompletableFuture<Void> ended =
        LoopReader.start(
            queue,
            loop,
            element -> {
              throw failure;
            });
    assertThatThrownBy(ended::get).cause().isSameAs(failure);
  }
}
