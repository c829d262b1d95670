package io.millrace.benchmarks.suite;

import java.util.stream.DoubleStream;

/** The median and the range of one or more values. */
record Spread(double median, double low, double high) {
  static Spread of(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    int last = sorted.length - 1;
    return new Spread((sorted[last / 2] + sorted[(last + 1) / 2]) / 2, sorted[0], sorted[last]);
  }

  /** As "3.50× (3.10–4.02)". */
  String asRatio() {
    return "%s× (%s–%s)".formatted(Numbers.ratio(median), Numbers.ratio(low), Numbers.ratio(high));
  }
}
