package io.millrace.internal.wait;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class DozerTest {
  private static final int TRIAL = Timing.ELEMENTS_BETWEEN_TRIAL_DOZES;

  @Test
  void aSlowStreamMeetsOnlyTheTrials() {
    assertThat(dozesOver(3 * TRIAL, new Dozer(() -> 0, 1024))).isEqualTo(3);
  }

  @Test
  void dozingGoesOnWhileItBringsLongRunsAndThenStops() {
    AtomicInteger looks = new AtomicInteger();
    // Each doze has one look before it and one after. The first hundred bring a long run.
    Dozer dozer =
        new Dozer(() -> looks.incrementAndGet() <= 200 && looks.get() % 2 == 0 ? 512 : 0, 1024);
    assertThat(dozesOver(TRIAL + 1000, dozer)).isEqualTo(100 + Timing.PAUSES_ON_CREDIT);
  }

  @Test
  void aReaderThatIsBehindOrHasAShortQueueNeverDozes() {
    assertThat(dozesOver(3 * TRIAL, new Dozer(() -> 300, 1024))).isZero();
    assertThat(dozesOver(3 * TRIAL, new Dozer(() -> 0, 64))).isZero();
  }

  private static long dozesOver(int elements, Dozer dozer) {
    for (int i = 0; i < elements; i++) {
      dozer.afterReading(1);
    }
    return dozer.dozes();
  }
}
