package io.millrace.benchmarks.suite;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;

/**
 * A kind of work in which we can be slower than a peer.
 *
 * @param titles matches the titles of the cases of this kind
 */
record Loss(String titles, String label, String whoNotices) {
  static final List<Loss> KINDS =
      List.of(
          new Loss(
              "offer/poll.*",
              "Threads that retry `offer` and `poll`, and never block",
              "Code that gives each thread a core. Those queues look neither for a close nor for a parked thread."));

  /**
   * Returns the kinds that have a row whose median speed is below its peer's, each with the lowest.
   * Such a row of no known kind is a kind of its own, so that no loss can be left out.
   */
  static Map<Loss, Row> worstOfEachKind(Results results) {
    Map<Loss, Row> worst = new LinkedHashMap<>();
    results
        .rows()
        .filter(row -> row.metric() == Metric.SPEED && row.hasRatio() && row.ratio().median() < 1)
        .filter(row -> !row.match().peer().queue().startsWith(Contender.OURS))
        .forEach(
            row ->
                worst.merge(
                    kindOf(row),
                    row,
                    BinaryOperator.minBy(
                        Comparator.comparingDouble(each -> each.ratio().median()))));
    return worst;
  }

  private static Loss kindOf(Row row) {
    return KINDS.stream()
        .filter(kind -> row.title().matches(kind.titles))
        .findFirst()
        .orElse(new Loss(row.title(), row.title(), ""));
  }
}
