package io.millrace.internal.wait;

import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.ring.WaitStrategy;
import org.junit.jupiter.api.Test;

/** Waits on a queue that stays empty, and counts the looks at it. */
class WaitLoopTest extends IdleSide {
  private long looks;

  /** A wait that parks looks about four times, and one that spins throughout hundreds of times. */
  @Test
  void timeOutsShorterThanASpinDoNotKeepAnIdleWaiterSpinning() throws Exception {
    WaitLoop<Object> waiters = new WaitLoop<>(this, new WaitQueue(false), WaitStrategy.ADAPTIVE);
    int waits = 8 * Timing.WAITS_BETWEEN_PROBES;
    for (int i = 0; i < waits; i++) {
      assertThat(waiters.await(null, Timing.WAKE_UP_NANOS / 2)).isNull();
    }
    assertThat(looks / waits).isLessThan(30);
  }

  @Override
  public boolean mayProceed() {
    looks++;
    return false;
  }

  @Test
  void aSideThatNeedsMoreCoresThanThereAreParksWithoutSpinning() throws Exception {
    WaitQueue waitQueue = new WaitQueue(false);
    int[] looks = {0};
    IdleSide crowded =
        new IdleSide() {
          @Override
          public int threadsNeeded() {
            return Spin.CPUS + 1;
          }

          @Override
          public boolean mayProceed() {
            looks[0] += waitQueue.hasRequest() ? 0 : 1;
            return false;
          }
        };
    assertThat(new WaitLoop<>(crowded, waitQueue, WaitStrategy.ADAPTIVE).await(null, 20_000_000))
        .isNull();
    assertThat(looks[0]).as("looks before it asked to be woken").isLessThanOrEqualTo(2);
  }
}
