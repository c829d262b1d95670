package io.millrace.stress.soak;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.stress.soak.Ledger.Fate;
import java.util.Collections;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The soak's audit can fail. */
class LedgerTest {
  @ParameterizedTest
  @CsvSource({
    "ACCEPTED, 0, 0, came out 0 times",
    "ACCEPTED, 2, 2, came out 2 times",
    "REFUSED, 1, 1, came out 1 times",
    "UNSURE_LATER, 1, 1, came out 1 times",
    "UNSURE_FIRST, 0, 1, 1 elements went in and 0 came out"
  })
  void aLostOrDoubledElementFailsTheAudit(
      Fate fate, int deliveries, int enqueued, String complaint) {
    Ledger ledger = new Ledger(1, 2);
    Ledger.Token token = ledger.tokensOf(0).get(1);
    token.fate = fate;
    Collections.nCopies(deliveries, token).forEach(ledger::deliver);
    assertThatThrownBy(() -> ledger.audit(enqueued)).hasMessageContaining(complaint);
  }
}
