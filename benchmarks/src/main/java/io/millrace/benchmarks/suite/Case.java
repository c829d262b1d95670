package io.millrace.benchmarks.suite;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * One piece of work, and the queues that do it.
 *
 * @param params JMH parameters, apart from the queue's name
 * @param messages how many make one invocation, or 0 for the benchmark's own number
 */
record Case(
    String title,
    String benchmark,
    Map<String, String> params,
    int messages,
    Jvm jvm,
    List<String> queues,
    List<Comparison> comparisons) {

  /** Where the forks run. */
  enum Jvm {
    THIS,
    ONE_CPU,
    NEWER
  }

  /**
   * One of our queues against the best of some peers.
   *
   * @param goal the ratio that we aim for, or 0 for none
   * @param metric {@link Results#SCORE}, which should be high, or a cost, which should be low
   */
  record Comparison(String ours, List<String> peers, double goal, String metric) {}

  /** {@code params} are written as in {@code "producers=4"}. */
  static Case of(String title, String benchmark, String... params) {
    Map<String, String> byName = new TreeMap<>();
    for (String param : params) {
      byName.put(param.substring(0, param.indexOf('=')), param.substring(param.indexOf('=') + 1));
    }
    return new Case(title, benchmark, byName, 0, Jvm.THIS, List.of(), List.of());
  }

  Case messages(int count) {
    return new Case(title, benchmark, params, count, jvm, queues, comparisons);
  }

  Case on(Jvm where) {
    return new Case(title, benchmark, params, messages, where, queues, comparisons);
  }

  Case also(String... more) {
    List<String> all = Stream.concat(queues.stream(), Stream.of(more)).distinct().toList();
    return new Case(title, benchmark, params, messages, jvm, all, comparisons);
  }

  Case compare(String ours, double goal, List<String> peers) {
    return compare(new Comparison("millrace-" + ours, peers, goal, Results.SCORE));
  }

  Case compare(Comparison comparison) {
    List<Comparison> all = Stream.concat(comparisons.stream(), Stream.of(comparison)).toList();
    return new Case(title, benchmark, params, messages, jvm, queues, all)
        .also(comparison.ours())
        .also(comparison.peers().toArray(String[]::new));
  }
}
