package io.millrace.internal.wait;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plays waits of known lengths, in nanoseconds, and adds up what would have been spun. */
class AdaptiveSpinTest {
  private static final long SHORT = 500;
  private static final long LONG = 1_000_000;
  private static final int WAITS = 100_000;

  private final AdaptiveSpin spin = new AdaptiveSpin();

  @ParameterizedTest
  @ValueSource(longs = {8_000, 20_000, 49_000, 300_000, 4_000_000})
  void waitsLongerThanAParkCostUnderAMicrosecondOfSpinningEach(long nanos) {
    assertThat(meanSpin(() -> nanos)).isLessThan(1_000);
  }

  @Test
  void aFewLuckyWaitsDoNotKeepItSpinning() {
    Random random = new Random(1);
    assertThat(meanSpin(() -> random.nextInt(16_000))).isLessThan(1_000);
  }

  @Test
  void afterQuickExchangesAHiccupIsSatOutAndThreeLongWaitsAreNot() {
    meanSpin(() -> SHORT);
    assertThat(spunThrough(30_000)).isTrue();
    waitFor(LONG);
    assertThat(spunThrough(SHORT)).isTrue();
    waitFor(LONG);
    waitFor(LONG);
    waitFor(LONG);
    assertThat(spunThrough(SHORT)).isFalse();
  }

  @Test
  void aParkedWaiterLearnsThatSpinningWouldPay() {
    meanSpin(() -> LONG);
    waitFor(SHORT);
    waitFor(SHORT);
    assertThat(spunThrough(SHORT)).isTrue();
  }

  @Test
  void twoParkedPartnersFindTheirWayBackToSpinning() {
    AdaptiveSpin[] partners = {spin, new AdaptiveSpin()};
    long wakeUp = 25_000;
    int parks = 0;
    boolean answererParked = true;
    for (int wait = 0; wait < WAITS; wait++) {
      AdaptiveSpin waiter = partners[wait % 2];
      long budget = waiter.budgetNanos();
      long waited = answererParked ? wakeUp + SHORT : SHORT;
      waiter.learn(budget, waited);
      answererParked = waited >= budget;
      parks += answererParked ? 1 : 0;
    }
    assertThat(parks).isBetween(1, 3 * Timing.WAITS_BETWEEN_PROBES);
  }

  @Test
  void virtualThreadsWhoseSpinsKeepFailingHardlySpinAndStillRecover() {
    long spun = 0;
    for (int i = 0; i < WAITS; i++) {
      long budget = spin.budgetNanos();
      spin.learnOfVirtualPark(budget);
      spun += budget;
    }
    assertThat(spun / WAITS).isLessThan(25);

    int parks = 0;
    for (; spin.budgetNanos() == 0; parks++) {
      spin.learnOfVirtualPark(0);
    }
    assertThat(parks).isLessThanOrEqualTo(Timing.MOST_WAITS_BETWEEN_PROBES);
    assertThat(spunThrough(SHORT)).isTrue();
  }

  private long meanSpin(LongSupplier waits) {
    long spun = 0;
    for (int i = 0; i < WAITS; i++) {
      spun += waitFor(waits.getAsLong());
    }
    return spun / WAITS;
  }

  private boolean spunThrough(long nanos) {
    return waitFor(nanos) == nanos;
  }

  private long waitFor(long nanos) {
    long budget = spin.budgetNanos();
    spin.learn(budget, nanos);
    return Math.min(budget, nanos);
  }
}
