package io.millrace.benchmarks.suite;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReportTest {
  private static final Path DOCS = Path.of("..", "docs");

  @Test
  void aRatioIsOfMediansAtTheUsualCoreDistanceAgainstTheBestPeer() {
    Case work = Case.of("work", "Benchmark").compare("ring", 3, List.of("slow", "fast"));
    List<Results.Fork> forks =
        List.of(
            fork("millrace-ring", 10, 400),
            fork("millrace-ring", 90, 50),
            fork("millrace-ring", 30, 400),
            fork("slow", 1, 400),
            fork("fast", 7, 400),
            fork("fast", 9, 500));
    assertThat(Tables.of(new Results("machine", 3, List.of(new Results.Measured(work, forks)))))
        .contains("| work | ring | 20 (10–90) | fast | 8 (7–9) | 2.50× | 3× **missed** |");
  }

  @Test
  void thePublishedTablesAndChartComeFromThePublishedResults() throws IOException {
    Results results = Results.read(DOCS.resolve("performance.json"));
    String page = Files.readString(DOCS.resolve("performance.md"));
    assertThat(page).isEqualTo(Tables.replaceIn(page, results));
    assertThat(Files.readString(DOCS.resolve("performance.svg"))).isEqualTo(Chart.of(results));
  }

  @Test
  void theReadmeRepeatsPublishedRowsOnly() throws IOException {
    List<String> rows =
        Files.readAllLines(DOCS.resolveSibling("README.md")).stream()
            .filter(line -> line.endsWith("× |"))
            .toList();
    assertThat(Files.readString(DOCS.resolve("performance.md"))).contains(rows);
  }

  private static Results.Fork fork(String queue, double score, double distance) {
    return new Results.Fork(
        queue,
        "ops/us",
        Map.of(Results.SCORE, score, "cpu", 1.0, Results.BYTES, 0.0, Results.DISTANCE, distance),
        false);
  }
}
