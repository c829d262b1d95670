package io.millrace.benchmarks.suite;

/** A figure by which two queues can be compared. All but {@link #SPEED} are costs. */
enum Metric {
  SPEED("perSecond", "speed", "/s"),
  CPU("cpu", "process's CPU an operation", " ns"),
  CONSUMER_CPU("consumerCpu", "consumer's CPU a message", " µs"),
  MEDIAN_LATENCY("p50", "median latency", " µs"),
  TAIL_LATENCY("p99", "99th percentile of latency", " µs");

  /** Its name among a fork's figures. */
  final String key;

  final String label;
  private final String unit;

  Metric(String key, String label, String unit) {
    this.key = key;
    this.label = label;
    this.unit = unit;
  }

  String format(double value) {
    return Numbers.count(value) + unit;
  }
}
