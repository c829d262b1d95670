package io.millrace.internal.wait;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plays a busy thread on a clock of the test's own. All times are in nanoseconds. */
class CarrierShareTest {
  private static final long QUICK_PARK = 110_000;

  private final CarrierShare.TimeSlice slice = new CarrierShare.TimeSlice(0);
  private long now;

  @ParameterizedTest
  @ValueSource(longs = {QUICK_PARK, 1_000_000, 16_000_000})
  void parksTakeUnderATenthOfTheTimeHoweverLongEachIs(long park) {
    long worked = 0;
    for (int i = 0; i < 100; i++) {
      worked += workAndPark(park);
    }
    assertThat(worked).isGreaterThan(now * 9 / 10);
  }

  @Test
  void otherThreadsThatUseTheCarrierDoNotLengthenTheSliceOfAFineTimer() {
    for (int i = 0; i < 10; i++) {
      workAndPark(QUICK_PARK);
    }
    for (int i = 0; i < 100; i++) {
      workAndPark(2_000_000);
      assertThat(workAndPark(2_000_000)).isLessThanOrEqualTo(Timing.SHORTEST_TIME_SLICE_NANOS);
    }
  }

  @Test
  void aCoarseTimerIsNotTakenForAFineOneAfterAFewQuickParks() {
    for (int i = 0; i < 10; i++) {
      List.of(QUICK_PARK, QUICK_PARK, 1_000L, 1_000L, 8_000_000L).forEach(this::workAndPark);
    }
    assertThat(workAndPark(8_000_000)).isGreaterThan(10 * 8_000_000L);
  }

  /** Returns how long the thread worked before it had to park. */
  private long workAndPark(long park) {
    long start = now;
    while (!slice.endIfOver(now)) {
      now += 10_000;
    }
    long worked = now - start;
    now += park;
    slice.afterPark(now - park, now);
    return worked;
  }
}
