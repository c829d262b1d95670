package io.millrace.benchmarks.suite;

import static java.util.stream.Collectors.joining;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Turns results into Markdown. */
final class Tables {
  private Tables() {}

  static String headline(
      Results results, Predicate<Case.Rank> wanted, Function<Row, String> peerName) {
    List<Row> rows = results.rows().filter(row -> wanted.test(row.match().rank())).toList();
    String pairs =
        rows.stream()
            .filter(Row::hasRatio)
            .map(row -> row.match().pairs().size())
            .distinct()
            .sorted()
            .map(String::valueOf)
            .collect(joining(" or "));
    return heading(
            "Work", "`" + Cases.RECOMMENDED + "`", "Other queue", "Its speed", "Ratio (range)")
        + rows.stream()
            .map(row -> line(row.title(), ours(row), peerName.apply(row), peer(row), ratio(row)))
            .collect(joining())
        + "\n%s. Pairs of runs behind each ratio: %s.\n"
            .formatted(machine(results), pairs.isEmpty() ? "none" : pairs);
  }

  /**
   * Every row whose median speed is below its peer's. The costs have their own chart, and are all
   * in {@link #everything}.
   */
  static String losses(Results results) {
    String rows =
        results
            .rows()
            .filter(
                row -> row.metric() == Metric.SPEED && row.hasRatio() && row.ratio().median() < 1)
            .map(row -> line(row.title(), row.match().ours().name(), row.peerName(), ratio(row)))
            .collect(joining());
    return rows.isEmpty()
        ? "No row's median speed is below its peer's.\n"
        : heading("Work", "Ours", "Peer", "Ratio (range)") + rows;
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

  private static String heading(String... columns) {
    return line(columns) + line(Collections.nCopies(columns.length, "---").toArray(String[]::new));
  }

  private static String line(String... cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }
}
