package io.millrace.benchmarks.suite;

import static java.util.stream.Collectors.joining;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/** Turns results into Markdown. */
final class Tables {
  private Tables() {}

  /** One row for each kind of work. A peer that failed is left to the one that replaced it. */
  static String headline(Results results, boolean withRatios) {
    StringBuilder table =
        new StringBuilder(
            heading("Work", "Millrace", "`ArrayBlockingQueue`", "Fastest other queue"));
    for (Measured work : results.cases()) {
      List<Row> rows =
          work.rows()
              .filter(row -> row.match().rank() == Case.Rank.HEADLINE && row.hasRatio())
              .toList();
      if (work.label() != null && rows.size() == 2) {
        Row other = rows.get(1);
        table.append(
            line(
                work.label(),
                ours(rows.get(0)),
                peer(rows.get(0)) + (withRatios ? "<br>" + ratio(rows.get(0)) : ""),
                peer(other)
                    + ", "
                    + other.match().peer().plainName()
                    + (withRatios ? "<br>" + ratio(other) : "")));
      }
    }
    return table + "\n" + (withRatios ? machine(results) : results.machine()) + ".\n";
  }

  /** One row for each kind of loss, with its worst ratio. */
  static String losses(Results results) {
    return heading("Where", "Against", "Ratio (range)", "Who would notice")
        + Loss.worstOfEachKind(results).entrySet().stream()
            .map(
                worst ->
                    line(
                        worst.getKey().label(),
                        worst.getValue().match().peer().plainName(),
                        ratio(worst.getValue()),
                        worst.getKey().whoNotices()))
            .collect(joining());
  }

  /** The median and the 99th percentile of each case that measures both. */
  static String latencies(Results results) {
    return heading("Work", "Millrace: median", "99th", "The JDK: median", "99th")
        + results
            .rows()
            .filter(row -> row.metric() == Metric.TAIL_LATENCY)
            .map(
                tail -> {
                  Row median = new Row(tail.work(), tail.match(), Metric.MEDIAN_LATENCY);
                  String title = capitalized(tail.work().title().replace(" latency", ""));
                  return line(title, ours(median), ours(tail), peer(median), peer(tail));
                })
            .collect(joining());
  }

  static String sideBySide(Stream<Row> rows, String ours, String peer) {
    return heading("Work", ours, peer)
        + rows.map(row -> line(capitalized(row.title()), ours(row), peer(row))).collect(joining());
  }

  static String everything(Results results) {
    return machine(results)
        + ". A ratio is our figure over the peer's: above 1 is better for a speed, worse for a cost.\n\n"
        + heading("Work", "Ours", "Median", "Peer", "Median", "Ratio (range)", "Pairs")
        + inDetail(results.rows())
        + "\nThe scouting pass, one short fork each:\n\n"
        + singleForks(results, Measured::scouts)
        + "\nThe finals among the best scouts, one longer fork each:\n\n"
        + singleForks(results, Measured::finalists);
  }

  static String inDetail(Stream<Row> rows) {
    return rows.map(
            row ->
                line(
                    row.title(),
                    row.match().ours().nameAndSettings(),
                    ours(row),
                    row.match().peer().nameAndSettings(),
                    peer(row),
                    ratio(row),
                    String.valueOf(row.match().pairs().size())))
        .collect(joining());
  }

  private static String singleForks(Results results, Function<Measured, List<Fork>> kind) {
    return heading("Work", "Queue", "Figure")
        + results.cases().stream()
            .flatMap(work -> lines(work, kind.apply(work)))
            .collect(joining());
  }

  private static Stream<String> lines(Measured work, List<Fork> forks) {
    Metric metric = work.metrics().get(0);
    return forks.stream()
        .map(fork -> line(work.title(), fork.contender().nameAndSettings(), fork.outcome(metric)));
  }

  private static String machine(Results results) {
    return results.cases().stream()
        .flatMap(Measured::forks)
        .map(Fork::jdk)
        .filter(Objects::nonNull)
        .distinct()
        .filter(jdk -> !results.machine().endsWith(" " + jdk))
        .map(jdk -> " (the newer JDK is " + jdk + ")")
        .collect(joining("", results.machine(), ""));
  }

  private static String ours(Row row) {
    return row.hasRatio() ? row.metric().format(row.ours().median()) : "";
  }

  private static String peer(Row row) {
    return row.hasRatio() ? row.metric().format(row.peer().median()) : "";
  }

  private static String ratio(Row row) {
    if (row.hasRatio()) {
      return row.ratio().asRatio();
    }
    return row.match().pairs().stream()
        .flatMap(Measured.Pair::forks)
        .filter(fork -> fork.failure() != null)
        .map(fork -> "none: a run of " + fork.contender().name() + " failed")
        .findFirst()
        .orElse("none: a run gave no figure");
  }

  private static String capitalized(String title) {
    return title.startsWith("put/")
        ? title
        : Character.toUpperCase(title.charAt(0)) + title.substring(1);
  }

  private static String heading(String... columns) {
    return line(columns) + line(Collections.nCopies(columns.length, "---").toArray(String[]::new));
  }

  private static String line(String... cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }
}
