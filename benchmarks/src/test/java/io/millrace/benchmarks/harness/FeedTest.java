package io.millrace.benchmarks.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FeedTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "millrace-broadcast",
        "millrace-multicast",
        "lmax-blocking",
        "lmax-blocking-plain",
        "SubmissionPublisher-forkJoin",
        "SubmissionPublisher-threads"
      })
  void everyListenerHearsEverythingInOrder(String name) throws InterruptedException {
    List<BlockingQueue<Message>> heard =
        List.of(new LinkedBlockingQueue<>(), new LinkedBlockingQueue<>());
    List<Consumer<Message>> listeners = List.of(heard.get(0)::add, heard.get(1)::add);
    try (Feed feed = Feed.named(name, 16, 1, listeners)) {
      for (int i = 0; i < 100; i++) {
        feed.put(new Message(i));
      }
      for (BlockingQueue<Message> byOne : heard) {
        for (int i = 0; i < 100; i++) {
          assertThat(byOne.take().value()).isEqualTo(i);
        }
      }
    }
  }

  /** A select keeps the order of each lane only, so this waits for each message. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "millrace-inTurn",
        "forwarding-ArrayBlockingQueue",
        "millrace-pipeline",
        "ArrayBlockingQueue-stages"
      })
  void aRouteDeliversEachMessageToItsOneListener(String name) throws InterruptedException {
    BlockingQueue<Message> heard = new LinkedBlockingQueue<>();
    try (Feed feed = Feed.named(name, 16, 1, List.<Consumer<Message>>of(heard::add))) {
      for (int i = 0; i < 100; i++) {
        feed.put(new Message(i));
        assertThat(heard.take().value()).isEqualTo(i);
      }
    }
  }
}
