package io.millrace.stress.jcstress;

import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.stress.Subject;
import io.millrace.stress.twin.Flaw;
import java.util.List;
import org.junit.jupiter.api.Test;

class VerdictTest {
  private final Run real = new Run("Order", Subject.MPMC);
  private final Run soundToy = new Run("Order", Flaw.NONE);
  private final Run control = new Run("Order", Flaw.NO_SECOND_LOOK);

  @Test
  void aForbiddenOutcomeASkippedForkAndAMissedControlAllFail() {
    assertThat(
            List.of(
                Verdict.of(real, 2, 2, true),
                Verdict.of(soundToy, 2, 2, true),
                Verdict.of(real, 2, 1, false),
                Verdict.of(control, 2, 2, false)))
        .containsExactly(
            Verdict.FORBIDDEN_OUTCOME,
            Verdict.FORBIDDEN_OUTCOME,
            Verdict.DID_NOT_RUN,
            Verdict.CONTROL_MISSED)
        .noneMatch(verdict -> verdict.passes);
  }

  @Test
  void aCleanQueueACaughtControlAndAHiddenOnePass() {
    Run hidden = new Run("Order", Flaw.PLAIN_SLOTS);
    assertThat(
            List.of(
                Verdict.of(real, 2, 2, false),
                Verdict.of(control, 2, 1, true),
                Verdict.of(hidden, 2, 2, false)))
        .allMatch(verdict -> verdict.passes);
  }

  @Test
  void everyQueueAndEveryFlawHasARun() {
    assertThat(Run.all(true).stream().<Object>map(Run::tested))
        .contains((Object[]) Subject.values())
        .contains((Object[]) Flaw.values());
  }
}
