package io.millrace.benchmarks.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Test;

class HarnessTest {
  @Test
  void busyThreadsRunUntilTheyAreStopped() throws InterruptedException {
    BusyThreads busy = new BusyThreads(3);
    List<Thread> started =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().startsWith("busy-"))
            .toList();
    busy.stop();
    assertThat(started).hasSize(3).noneMatch(Thread::isAlive);
  }

  @Test
  void aRoundThatDeliversTooMuchFails() {
    LongAdder delivered = new LongAdder();
    delivered.add(11);
    assertThatIllegalStateException()
        .isThrownBy(() -> Crew.awaitBacklog(delivered, 10))
        .withMessageContaining("11");
  }
}
