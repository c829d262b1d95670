package io.millrace.pipeline;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.inBackground;
import static io.millrace.testing.Threads.runInBackground;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.millrace.BoundedQueue;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunTest {
  /** Only a single side objects to a second thread, which shows what kind of ring a link is. */
  @ParameterizedTest
  @CsvSource({"1, 1", "1, 2", "2, 1", "2, 2"})
  void aLinkHasASingleSideWhereverItsThreadsAllow(int writers, int readers) {
    Run run = new Run(1, Thread::new);
    BoundedQueue<Integer> full = run.newLink(writers, readers, 1);
    BoundedQueue<Integer> empty = run.newLink(writers, readers, 1);
    full.add(1);
    awaitUntil(runInBackground(() -> full.put(2))::isParked);
    awaitUntil(inBackground(empty::take)::isParked);
    assertThat(catchThrowable(() -> full.offer(3)) instanceof AssertionError)
        .isEqualTo(writers == 1);
    assertThat(catchThrowable(empty::poll) instanceof AssertionError).isEqualTo(readers == 1);
    run.cancel();
  }
}
