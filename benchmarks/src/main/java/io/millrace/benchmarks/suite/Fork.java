package io.millrace.benchmarks.suite;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one fresh JVM measured.
 *
 * @param failure why there are no figures, if there are none
 */
record Fork(
    Contender contender,
    Map<String, Double> figures,
    @Nullable String jdk,
    @Nullable String failure) {
  static final String TIMED_OUT = "timed out";

  static Fork failed(Contender contender, String failure) {
    return new Fork(contender, Map.of(), null, failure);
  }

  boolean has(Metric metric) {
    return figures.containsKey(metric.key);
  }

  double figure(Metric metric) {
    return requireNonNull(figures.get(metric.key), metric.key);
  }

  /** The figure in words, or why there is none. */
  String outcome(Metric metric) {
    if (failure != null) {
      return "failed: " + failure;
    }
    return has(metric) ? metric.format(figure(metric)) : "no figure";
  }
}
