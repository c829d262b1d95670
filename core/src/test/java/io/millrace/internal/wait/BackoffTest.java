package io.millrace.internal.wait;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.ring.WaitStrategy;
import org.junit.jupiter.api.Test;

class BackoffTest {
  /**
   * A flag that cut each nap short would turn a stalled poll into a spin that keeps its carrier.
   */
  @Test
  void anInterruptedThreadStillNapsAndKeepsItsFlag() {
    Thread.currentThread().interrupt();
    long start = System.nanoTime();
    for (int round = 1_000; round < 1_200; round++) { // Late rounds nap for a millisecond each.
      Backoff.duringStall(round, WaitStrategy.ADAPTIVE);
    }
    long elapsed = System.nanoTime() - start;
    assertThat(Thread.interrupted()).isTrue();
    assertThat(elapsed).isGreaterThan(MILLISECONDS.toNanos(100));
  }
}
