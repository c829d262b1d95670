package io.millrace.ring;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SpinnerTest {
  private final Cursor head = Cursor.at(0);
  private final Cursor tail = Cursor.at(0);

  SpinnerTest() {
    head.limitBy(tail, 0);
  }

  @Test
  void eachWastedSpinDoublesTheWaitsThatSkipSpinning() {
    Spinner spinner = new Spinner(head, WaitStrategy.ADAPTIVE);
    assertThat(skipsAfterWaits(spinner, 1)).isZero();
    assertThat(skipsAfterWaits(spinner, 2)).isEqualTo(1);
    assertThat(skipsAfterWaits(spinner, 4)).isEqualTo(3);
    assertThat(skipsAfterWaits(spinner, 2_000)).isBetween(1, 255);
    assertThat(skipsAfterWaits(spinner, 1)).as("forgiven").isZero();
  }

  @Test
  void spinNeverParksAndParkNeverSpins() {
    assertThat(new Spinner(head, WaitStrategy.SPIN).spin(Long.MAX_VALUE)).isTrue();
    tail.setVolatile(1);
    assertThat(new Spinner(head, WaitStrategy.PARK).spin(Long.MAX_VALUE)).isFalse();
  }

  /** Waits in vain so many times, then counts the waits that park although an element is there. */
  private int skipsAfterWaits(Spinner spinner, int waits) {
    tail.setVolatile(0);
    for (int i = 0; i < waits; i++) {
      assertThat(spinner.spin(Long.MAX_VALUE)).isFalse();
    }
    tail.setVolatile(1);
    int skips = 0;
    while (!spinner.spin(Long.MAX_VALUE)) {
      skips++;
    }
    return skips;
  }
}
