package io.millrace.benchmarks.suite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Says which rows go into which table and chart, and writes them into files. */
final class Report {
  /** The sections, which a page marks out with two comments each. */
  private static final String MARKER = "<!-- %s from performance.json: %s -->";

  private static final String HEADLINE = "Generated";

  private Report() {}

  /** Writes every row, and the charts, beside a run's results. */
  static void preview(Results results, Path folder) throws IOException {
    Files.writeString(folder.resolve("tables.md"), Tables.everything(results));
    writeCharts(results, folder, "chart");
  }

  static void publish(Results results, Path root) throws IOException {
    Path docs = root.resolve("docs");
    Path page = docs.resolve("performance.md");
    Path readme = root.resolve("README.md");
    String pageText = page(Files.readString(page), results);
    String readmeText = readme(Files.readString(readme), results);
    Files.writeString(page, pageText);
    Files.writeString(readme, readmeText);
    writeCharts(results, docs, "performance");
    results.write(docs.resolve("performance.json"));
  }

  static String page(String text, Results results) {
    if (!text.contains(MARKER.formatted(HEADLINE, "start"))) {
      throw new IllegalArgumentException("The page lacks " + MARKER.formatted(HEADLINE, "start"));
    }
    Stream<Row> parking = results.rows().filter(row -> row.match().ours().name().endsWith("-park"));
    Stream<Row> cold = results.rows().filter(row -> row.work().cold());
    String page = fill(text, HEADLINE, Tables.headline(results, true));
    page = fill(page, "Losses", Tables.losses(results));
    page = fill(page, "Latencies", Tables.latencies(results));
    page = fill(page, "Strategies", Tables.sideBySide(parking, "`PARK`", "`ADAPTIVE`"));
    return fill(page, "Start", Tables.sideBySide(cold, "`lockFree`", "`ArrayBlockingQueue`"));
  }

  static String readme(String text, Results results) {
    return fill(text, HEADLINE, Tables.headline(results, false));
  }

  /** The charts, by the ends of their files' names. */
  static Map<String, String> charts(Results results) {
    Map<String, String> charts = new HashMap<>(Map.of("-rates.svg", RateChart.of(results)));
    Question.ALL.forEach(each -> charts.put("-" + each.name() + ".svg", each.chartOf(results)));
    return charts;
  }

  /** What a reader of these results would miss, against a full run of {@code suite}. */
  static List<String> gaps(Results results, List<Case> suite) {
    List<String> gaps = new ArrayList<>();
    for (Case work : Plan.FULL.usual(suite)) {
      if (results.cases().stream().noneMatch(each -> each.title().equals(work.title))) {
        gaps.add(work.title + ": not measured");
      }
    }
    for (Measured each : results.cases()) {
      if (!each.plan().equals(Plan.FULL)) {
        gaps.add(each.title() + ": not from a full run");
      }
      each.problems().forEach(gaps::add);
    }
    for (Loss loss : Loss.worstOfEachKind(results).keySet()) {
      if (!Loss.KINDS.contains(loss)) {
        gaps.add(loss.label() + ": a loss of no known kind");
      }
    }
    return gaps;
  }

  private static void writeCharts(Results results, Path folder, String stem) throws IOException {
    for (Map.Entry<String, String> chart : charts(results).entrySet()) {
      Files.writeString(folder.resolve(stem + chart.getKey()), chart.getValue());
    }
  }

  /** Leaves the text as it is if it has no such section. */
  private static String fill(String text, String section, String content) {
    String start = MARKER.formatted(section, "start");
    String end = MARKER.formatted(section, "end");
    int from = text.indexOf(start);
    if (from < 0) {
      return text;
    }
    int to = text.indexOf(end, from);
    if (to < 0) {
      throw new IllegalArgumentException(start + " is not followed by " + end);
    }
    return text.substring(0, from) + start + "\n" + content + "\n" + text.substring(to);
  }
}
