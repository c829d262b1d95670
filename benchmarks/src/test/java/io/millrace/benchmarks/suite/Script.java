package io.millrace.benchmarks.suite;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Stands in for JMH: each contender's forks give the figures that a test wrote down for it. */
final class Script implements Referee.Forker {
  static final double TIMES_OUT = -1;
  static final double THROWS = -2;

  final List<String> order = new ArrayList<>();
  final List<Plan.Timing> timings = new ArrayList<>();
  private final Map<String, Iterator<Double>> figures = new HashMap<>();

  /** The last figure repeats. */
  Script gives(String contender, double... values) {
    DoubleStream rest = DoubleStream.generate(() -> values[values.length - 1]).limit(1_000);
    figures.put(contender, DoubleStream.concat(DoubleStream.of(values), rest).iterator());
    return this;
  }

  @Override
  public Fork fork(Case work, Contender contender, Plan.Timing timing) {
    order.add(contender.nameAndSettings());
    timings.add(timing);
    double figure = figures.get(contender.nameAndSettings()).next();
    if (figure < 0) {
      return Fork.failed(contender, figure == TIMES_OUT ? Fork.TIMED_OUT : "broken");
    }
    Map<String, Double> all = new HashMap<>();
    work.metrics.forEach(metric -> all.put(metric.key, figure));
    return new Fork(contender, all, "17", null);
  }

  @Override
  public boolean canRun(Case work) {
    return work.jvm == Case.Jvm.THIS;
  }

  Measured measure(Case work) {
    return new Referee(Plan.FULL, this).measure(work);
  }

  Results results(Case... cases) {
    List<String> titles = List.of(cases).stream().map(work -> work.title).toList();
    Results results = Results.empty("a machine, JDK 17");
    for (Case work : cases) {
      results = results.with(measure(work), titles);
    }
    return results;
  }
}
