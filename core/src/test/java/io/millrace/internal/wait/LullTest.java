package io.millrace.internal.wait;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The lull's decisions, on a clock of the test's own. */
class LullTest {
  private static final long ROUND_NANOS = 15_000;
  private static final long LONG_AFTER_NANOS = 10_000_000;
  private static final int CROWD = Spin.CPUS + 2;

  private Lull lull = new Lull(1024);
  private long now = System.nanoTime() + LONG_AFTER_NANOS;
  private long inserts;

  /** Returns whether a lull outlasts the round. */
  private boolean round(long gapNanos, int inserted, int woken) {
    now += gapNanos;
    inserts += inserted;
    lull.beforeRound(inserts, now);
    now += ROUND_NANOS;
    lull.afterRound(woken, now);
    return lull.nanosLeft(now) > 0;
  }

  private boolean twoRoundsInARow(int woken) {
    return round(LONG_AFTER_NANOS, 1, woken) || round(100, 1, woken);
  }

  @Test
  void aProducerWithTimeToSpareCallsNone() {
    for (int i = 0; i < 100; i++) {
      assertThat(round(2 * ROUND_NANOS, 1, CROWD)).isFalse();
    }
  }

  @Test
  void aProducerThatDoesNothingButWakeCallsOne() {
    assertThat(twoRoundsInARow(2)).isTrue();
    assertThat(lull.isRecent()).isTrue();
    assertThat(round(LONG_AFTER_NANOS, 100, 2)).isFalse();
    assertThat(lull.isRecent()).isFalse();
  }

  @Test
  void oneReaderOrASmallCapacityGetsNone() {
    assertThat(twoRoundsInARow(1)).isFalse();
    lull = new Lull(4);
    assertThat(twoRoundsInARow(CROWD)).isFalse();
  }

  @Test
  void aStreamEndsALullBeforeTheQueueIsFullAndRenewsItForACrowd() {
    twoRoundsInARow(CROWD);
    for (int i = 0; i < 100; i++) {
      assertThat(lull.hasBroughtLongRun(inserts + 512)).isFalse();
      assertThat(lull.hasBroughtLongRun(inserts + 1000)).isTrue();
      assertThat(round(LONG_AFTER_NANOS, 1000, CROWD)).isTrue();
    }
    for (int i = 0; i < Timing.ROUNDS_THAT_RECALL_A_CROWD; i++) {
      round(LONG_AFTER_NANOS, 1000, 0);
    }
    assertThat(round(LONG_AFTER_NANOS, 1000, 0)).isFalse();
  }

  @Test
  void aLullThatALongRunDoesNotRenewIsOverAtOnce() {
    twoRoundsInARow(2);
    for (int i = 0; i < Timing.ROUNDS_THAT_RECALL_A_CROWD; i++) {
      lull.afterRound(0, now);
    }
    assertThat(lull.nanosLeft(now + 2 * ROUND_NANOS)).isPositive();
    assertThat(round(100, 1000, 0)).isFalse();
  }

  @Test
  void lullsThatBringNothingBecomeRare() {
    int lulls = 0;
    for (int i = 0; i < 10_000; i++) {
      lulls += twoRoundsInARow(CROWD) ? 1 : 0;
    }
    assertThat(lulls).isBetween(10, 40);
  }

  @Test
  void aRoundThatWasHeldUpDoesNotMakeALongLull() {
    lull.beforeRound(1, now);
    now += 1_000_000_000;
    lull.afterRound(2, now);
    assertThat(round(100, 2, 2)).isTrue();
    assertThat(lull.nanosLeft(now)).isLessThan(2 * Timing.DOZE_NANOS);
  }
}
