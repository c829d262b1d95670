package io.millrace.internal.wait;

import static io.millrace.internal.util.Checks.FOREVER;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TrickleTest {
  private static final int TRIAL = Timing.ELEMENTS_BETWEEN_TRIAL_PAUSES;

  @Test
  void behindAStalledReaderEachTrialMakesTheNextRarer() {
    assertThat(dozesOver((1 + 2 + 4 + 8) * TRIAL, 1024, FOREVER, 0, 0)).isEqualTo(4);
  }

  @Test
  void dozingGoesOnWhileItBringsRoom() {
    assertThat(dozesOver(TRIAL + 20, 1024, FOREVER, 0, Timing.LEAST_TRICKLE)).isEqualTo(21);
  }

  @Test
  void aProducerWithRoomOrAShortQueueOrLittleTimeNeverDozes() {
    assertThat(dozesOver(3 * TRIAL, 1024, FOREVER, 300, 0)).isZero();
    assertThat(dozesOver(3 * TRIAL, 64, FOREVER, 0, 0)).isZero();
    assertThat(dozesOver(3 * TRIAL, 1024, Timing.DOZE_NANOS, 0, 0)).isZero();
  }

  @Test
  void aProducerStopsDozingWhenTheSelectStopsComing() {
    assertThat(dozesOver(3 * TRIAL, 0, 1024, FOREVER, 0, Timing.LEAST_TRICKLE)).isZero();
    assertThat(dozesOver(3 * TRIAL, TRIAL + 5, 1024, FOREVER, 0, Timing.LEAST_TRICKLE))
        .isEqualTo(6);
  }

  @Test
  void aDozeThatLetsTheQueueRunDryHasNotPaid() {
    assertThat(dozesOver(TRIAL + 20, 1024, FOREVER, 0, 1024)).isOne();
  }

  private static int dozesOver(int elements, int capacity, long nanos, int room, int gain) {
    return dozesOver(elements, elements, capacity, nanos, room, gain);
  }

  /**
   * The queue has so much room before each element, and each doze adds the gain. A select comes
   * before each of the first so many.
   */
  private static int dozesOver(
      int elements, int selected, int capacity, long nanos, int room, int gain) {
    var producers =
        new IdleSide() {
          long moved;
          long available;
          int dozes;

          @Override
          public void countWait() {
            dozes++;
            available += gain;
          }

          @Override
          public long moved() {
            return moved;
          }

          @Override
          public long available() {
            return available;
          }
        };
    Trickle trickle = new Trickle(producers, capacity);
    while (producers.moved++ < elements) {
      producers.available = room;
      if (producers.moved <= selected) {
        trickle.wakeIfThereIsRoom();
      }
      trickle.dozeIfItPays(nanos);
    }
    return producers.dozes;
  }
}
