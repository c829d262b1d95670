package io.millrace.pipeline;

import static io.millrace.pipeline.Fixtures.AGES;
import static io.millrace.pipeline.Fixtures.counting;
import static io.millrace.pipeline.Fixtures.upTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.millrace.BoundedQueue;
import io.millrace.ring.RingQueue;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** {@code limit} and {@code takeWhile}. */
class EarlyEndTest {
  @Test
  void theStagesBeforeStopAndThoseAfterFinish() throws Exception {
    Pipeline<Integer> many = Pipeline.from(upTo(100_000)).map(3, x -> x);
    for (Pipeline<Integer> five : List.of(many.limit(5), many.takeWhile(x -> x < 5))) {
      assertThat(five.map(2, x -> x).batch(2, AGES).toList()).hasToString("[[0, 1], [2, 3], [4]]");
    }
  }

  @Test
  void aLimitEndsWithItsLastElement() throws Exception {
    BoundedQueue<Integer> source = RingQueue.mpmc(4);
    source.addAll(upTo(3));
    assertThat(Pipeline.fromQueue(source).limit(3).toList()).isEqualTo(upTo(3));
    assertThat(source.isClosed()).isFalse();
  }

  @Test
  void aLimitOfZeroReadsNothingAndAHugeOneEverything() throws Exception {
    AtomicInteger read = new AtomicInteger();
    assertThat(counting(read).map(2, x -> x).limit(0).toList()).isEmpty();
    assertThat(read).hasValue(0);
    assertThat(Pipeline.from(upTo(3)).limit(Long.MAX_VALUE).toList()).isEqualTo(upTo(3));
  }

  @Test
  void whatAStageThrowsOnBeingCutOffIsNoFailure() throws Exception {
    CountDownLatch blocked = new CountDownLatch(1);
    Pipeline<Integer> pipeline =
        counting()
            .map(
                x -> {
                  if (x == 1) {
                    blocked.countDown();
                    assertThrows(InterruptedException.class, Fixtures::untilInterrupted);
                    throw new InterruptedIOException();
                  }
                  return x;
                })
            .takeWhile(
                x -> {
                  blocked.await();
                  return false;
                });
    assertThat(pipeline.toList()).isEmpty();
  }

  @Test
  void theStagesAfterAnEarlyEndCanStillFail() {
    Pipeline<Integer> pipeline = counting().limit(2).batch(5, AGES).map(list -> list.get(2));
    assertThat(assertThrows(PipelineException.class, pipeline::toList).stage()).isEqualTo("map-3");
  }
}
