package io.millrace.internal.wait;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.millrace.ring.WaitStrategy;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Counts pauses, each of which lies between two looks at the other side. */
class BatchingBackoffTest extends IdleSide {
  private long moved;
  private long gainInAPause;
  private int looks;

  @BeforeEach
  void needsTwoCpus() {
    assumeFalse(Spin.ONE_CPU);
  }

  /** As a submitter does that offers, and puts only when that fails. */
  @Test
  void aSideThatSeldomMakesABlockingCallStillFindsOutThatPausesPay() {
    gainInAPause = 100;
    assertThat(pausesIn(4_000, 7, pacer(1024, WaitStrategy.ADAPTIVE))).isGreaterThan(3_200);
  }

  @Test
  void pausesThatGainNothingAreOneInFourThousandElements() {
    assertThat(pausesIn(40_960, 1, pacer(1024, WaitStrategy.ADAPTIVE))).isEqualTo(10);
  }

  @Test
  void neitherATinyQueueNorOneThatOnlyParksPauses() {
    gainInAPause = 100;
    assertThat(pausesIn(4_000, 7, pacer(16, WaitStrategy.ADAPTIVE))).isZero();
    assertThat(pausesIn(4_000, 7, pacer(1024, WaitStrategy.PARK))).isZero();
  }

  private BatchingBackoff pacer(int capacity, WaitStrategy strategy) {
    return new BatchingBackoff(this, capacity, strategy, true);
  }

  private int pausesIn(int calls, int elementsACall, BatchingBackoff pacer) {
    for (int call = 0; call < calls; call++) {
      moved += elementsACall;
      pacer.pauseIfItPays();
    }
    return looks / 2;
  }

  @Override
  public long available() {
    return looks++ % 2 == 0 ? 0 : gainInAPause;
  }

  @Override
  public long moved() {
    return moved;
  }

  @Override
  public void countWait() {
    throw new AssertionError("A pause is no wait");
  }
}
