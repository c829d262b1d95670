package io.millrace.benchmarks.suite;

import io.millrace.benchmarks.suite.Results.Measured;
import io.millrace.benchmarks.suite.Results.Spread;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns results into Markdown. */
final class Tables {
  private static final String START = "<!-- Generated from performance.json: start -->\n";
  private static final String END = "<!-- Generated from performance.json: end -->";

  private final StringBuilder text = new StringBuilder();

  private Tables() {}

  static String of(Results results) {
    Tables tables = new Tables();
    tables.introduce(results);
    tables.compare(results.cases());
    tables.latency(results.cases().stream().filter(each -> each.has("p50")).toList());
    Map<Boolean, List<Measured>> isTime =
        results.cases().stream()
            .filter(each -> !each.has("p50"))
            .collect(Collectors.partitioningBy(each -> each.forks().get(0).unit().equals("ns/op")));
    tables.everyQueue("Single calls", "ns a call", isTime.getOrDefault(true, List.of()));
    tables.everyQueue(
        "Every queue's throughput", "Millions a second", isTime.getOrDefault(false, List.of()));
    return tables.text.toString();
  }

  static String replaceIn(String page, Results results) {
    return page.substring(0, page.indexOf(START))
        + START
        + of(results)
        + "\n"
        + page.substring(page.indexOf(END));
  }

  static String number(double value) {
    return new BigDecimal(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  private void introduce(Results results) {
    Spread distance =
        Spread.of(
            results.cases().stream().flatMap(each -> each.forks().stream()).toList(),
            Results.DISTANCE);
    text.append(
        "%s. %d forks each: the median of those at the usual core distance, and the range of all.\n"
            .formatted(results.machine(), results.rounds()));
    if (!Double.isNaN(distance.median())) {
      text.append(
          "A cache line's round trip between two cores took %s ns.\n".formatted(range(distance)));
    }
  }

  private void compare(List<Measured> cases) {
    heading(
        "Against the best peer",
        "Work",
        "Queue",
        "Millions a second",
        "Peer",
        "Millions a second",
        "Ratio",
        "Goal");
    for (Measured each : cases) {
      for (Case.Comparison comparison : each.work().comparisons()) {
        boolean isCost = !comparison.metric().equals(Results.SCORE);
        String peer = each.bestPeer(comparison);
        Spread ours = each.spread(comparison.ours(), comparison.metric());
        Spread theirs = each.spread(peer, comparison.metric());
        double ratio = ours.median() / theirs.median();
        boolean met = isCost ? ratio <= comparison.goal() : ratio >= comparison.goal();
        String goal =
            (isCost ? "at most " : "")
                + number(comparison.goal())
                + (met ? "× met" : "× **missed**");
        String unit = isCost ? " µs of CPU" : "";
        row(
            each.work().title(),
            comparison.ours().replace("millrace-", ""),
            range(ours) + unit,
            peer,
            range(theirs) + unit,
            String.format(Locale.ROOT, "%.2f×", ratio),
            comparison.goal() == 0 ? "" : goal);
      }
    }
  }

  private void latency(List<Measured> cases) {
    heading(
        "Hand-off latency, in microseconds",
        "Rate",
        "Queue",
        "p50",
        "p99",
        "p99.9",
        "Consumer's CPU a message");
    rows(
        cases,
        (each, queue) ->
            Stream.of("p50", "p99", "p99.9", "consumerCpu")
                .map(metric -> range(each.spread(queue, metric))));
  }

  private void everyQueue(String title, String unit, List<Measured> cases) {
    heading(title, "Work", "Queue", unit, "CPU ns each", "Bytes each");
    rows(
        cases,
        (each, queue) ->
            Stream.of(
                range(each.spread(queue, Results.SCORE)),
                number(each.spread(queue, "cpu").median()),
                String.valueOf(Math.round(each.spread(queue, Results.BYTES).median()))));
  }

  private void rows(List<Measured> cases, BiFunction<Measured, String, Stream<String>> figures) {
    for (Measured each : cases) {
      String title = each.work().title();
      for (String queue : each.work().queues()) {
        row(
            Stream.concat(Stream.of(title, queue), figures.apply(each, queue))
                .toArray(String[]::new));
        title = "";
      }
    }
  }

  private void heading(String title, String... columns) {
    text.append("\n### ").append(title).append("\n\n");
    row(columns);
    row(Collections.nCopies(columns.length, "---").toArray(String[]::new));
  }

  private void row(String... cells) {
    text.append("| ").append(String.join(" | ", cells)).append(" |\n");
  }

  private static String range(Spread spread) {
    return "%s (%s–%s)"
        .formatted(number(spread.median()), number(spread.low()), number(spread.high()));
  }
}
