package io.millrace.examples.recipes;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.QueueClosedException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SplittingTest {
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Integer> many = Collections.nCopies(100_000, 1);

  @AfterEach
  void everyProducerEnds() throws InterruptedException {
    threads.shutdown();
    assertThat(threads.awaitTermination(60, SECONDS)).isTrue();
  }

  @Test
  void theConsumerGetsEverythingFromEveryProducer() {
    List<Integer> got = new ArrayList<>();
    Splitting.<Integer>merge(List.of(many, List.of(), many), threads, got::add);
    assertThat(got).hasSize(200_000);
  }

  @Test
  void aProducersFailureReachesTheConsumer() {
    RuntimeException failure = new IllegalArgumentException();
    Iterable<Integer> broken =
        () -> {
          throw failure;
        };
    assertThatThrownBy(() -> Splitting.merge(List.of(many, broken), threads, element -> {}))
        .isInstanceOf(QueueClosedException.class)
        .cause()
        .isSameAs(failure);
  }

  @Test
  void aConsumersFailureReleasesTheProducers() {
    Consumer<Integer> broken =
        element -> {
          throw new IllegalArgumentException();
        };
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Splitting.merge(List.of(many, many), threads, broken));
  }
}
