package io.millrace.examples.jobs;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.BoundedQueue;
import io.millrace.QueueClosedException;
import io.millrace.pipeline.Pipeline;
import io.millrace.ring.RingQueue;
import io.millrace.routing.Broadcast;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PipelineRecipesTest {
  private static final List<Integer> NUMBERS = IntStream.range(0, 20_000).boxed().toList();

  @Test
  void failedElementsGoToTheDeadLettersAndTheRestStayInOrder() throws Exception {
    BoundedQueue<DeadLetters.Failed<Integer>> dead = RingQueue.lockFree(4);
    List<Integer> failed = new ArrayList<>();
    Pipeline.Handle undertaker =
        Pipeline.fromQueue(dead).start(letter -> failed.add(letter.element()));
    List<Integer> results =
        DeadLetters.map(
                Pipeline.from(NUMBERS),
                number -> number % 10 == 0 ? Integer.parseInt("bad") : number,
                dead)
            .toList();
    dead.close();
    undertaker.await();
    assertThat(results).isEqualTo(NUMBERS.stream().filter(number -> number % 10 != 0).toList());
    assertThat(failed).hasSize(2_000).allMatch(number -> number % 10 == 0);
  }

  @Test
  void deadLettersThatNobodyReadsFailTheRun() {
    BoundedQueue<DeadLetters.Failed<Integer>> dead = RingQueue.lockFree(1);
    Pipeline<Integer> failing =
        DeadLetters.map(Pipeline.from(NUMBERS), n -> Integer.parseInt("bad"), dead);
    assertThatThrownBy(failing::toList).hasRootCauseInstanceOf(NumberFormatException.class);
  }

  @Test
  void bothSinksGetEverything() throws Exception {
    List<Integer> first = new ArrayList<>();
    List<Integer> second = new ArrayList<>();
    TwoSinks.start(Pipeline.from(NUMBERS), first::add, second::add).await();
    assertThat(first).isEqualTo(second).isEqualTo(NUMBERS);
  }

  @Test
  void eachReplyHasItsOwnResultOrFailure() throws Exception {
    Replies<Integer, Integer> replies = new Replies<>(number -> 6 / number);
    assertThatThrownBy(replies.submit(0)::get).hasCauseInstanceOf(ArithmeticException.class);
    assertThat(replies.submit(2).get()).isEqualTo(3);
    replies.run().cancel();
    assertThatThrownBy(() -> replies.submit(1)).isInstanceOf(QueueClosedException.class);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everyReplyIsCompletedWhenTheRunIsStopped(boolean now) throws Exception {
    CountDownLatch slow = new CountDownLatch(1);
    Replies<Integer, Boolean> replies = new Replies<>(number -> slow.await(1, DAYS));
    List<CompletableFuture<Boolean>> futures = new ArrayList<>();
    for (int i = 0; i < 2_000; i++) {
      futures.add(replies.submit(i));
    }
    if (now) {
      replies.run().cancel();
    } else {
      replies.run().shutdown();
      slow.countDown();
      replies.run().await();
    }
    assertThat(futures)
        .allMatch(Future::isDone)
        .anyMatch(CompletableFuture::isCompletedExceptionally);
  }

  @Test
  void aRunThatFailsDoesNotStallItsBroadcast() throws Exception {
    Broadcast<Integer> feed = Broadcast.withCapacity(4);
    List<Integer> received = new ArrayList<>();
    Pipeline.Handle healthy = BroadcastReader.start(feed, received::add);
    Pipeline.Handle failing =
        BroadcastReader.start(
            feed,
            number -> {
              throw new IOException();
            });
    feed.putAll(NUMBERS);
    feed.close();
    healthy.await();
    assertThat(received).isEqualTo(NUMBERS);
    assertThatThrownBy(failing::await).hasCauseInstanceOf(IOException.class);
  }
}
