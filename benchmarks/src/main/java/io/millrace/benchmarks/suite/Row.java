package io.millrace.benchmarks.suite;

import io.millrace.benchmarks.suite.Measured.Match;
import io.millrace.benchmarks.suite.Measured.Pair;
import java.util.function.ToDoubleFunction;

/** One comparison by one metric: a line of a table or a chart. */
record Row(Measured work, Match match, Metric metric) {
  /** A ratio rests on all the pairs or on none, so that no fork can be dropped. */
  boolean hasRatio() {
    return match.pairs().stream()
        .flatMap(Pair::forks)
        .allMatch(fork -> fork.has(metric) && fork.figure(metric) > 0);
  }

  /** Of the pairs' ratios, each our figure over the peer's. */
  Spread ratio() {
    return spread(pair -> pair.ours().figure(metric) / pair.peer().figure(metric));
  }

  Spread ours() {
    return spread(pair -> pair.ours().figure(metric));
  }

  Spread peer() {
    return spread(pair -> pair.peer().figure(metric));
  }

  String title() {
    return metric == Metric.SPEED ? work.title() : work.title() + ": " + metric.label;
  }

  /** Returns the feature release that it ran on, such as "17". */
  String jdk() {
    return String.valueOf(match.pairs().get(0).ours().jdk()).replaceFirst("\\D.*", "");
  }

  private Spread spread(ToDoubleFunction<Pair> figure) {
    return Spread.of(match.pairs().stream().mapToDouble(figure));
  }
}
