package io.millrace.benchmarks.suite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final String START = "<!-- Generated from performance.json: start -->\n";
  private static final String END = "<!-- Generated from performance.json: end -->\n";
  private static final String LOSSES = (START + END).replace("Generated", "Losses");

  private final Case front =
      Case.of("front", "A.b")
          .headline("Plain words", List.of("jdk"), List.of("jdk", "slow", "fast"));
  private final Results results =
      new Script()
          .gives("lockFree", 21_240_000)
          .gives("mpmc", 17_250)
          .gives("jdk", 2_124_000)
          .gives("slow", 34_500)
          .gives("fast", 7_080_000)
          .results(
              front,
              Case.of("second", "A.b").compare("lockFree", List.of("slow")),
              Case.of("lesser", "A.b").compare("mpmc", List.of("slow")));
  @TempDir Path root;

  @Test
  void publishFillsTheMarkedSectionsAndKeepsTheProse() throws IOException {
    publish(
        "before\n" + START + "stale\n" + END + "between\n" + LOSSES, "top\n" + START + END + "end");
    assertThat(root.resolve("docs/performance.md"))
        .content(UTF_8)
        .containsSubsequence(
            "before",
            "| Plain words | 21.2 million/s | 2.12 million/s<br>10.0× (10.0–10.0) |",
            " 7.08 million/s, fast<br>3.00× (3.00–3.00) |",
            "between",
            "| lesser | slow | 0.50×")
        .doesNotContain("second", "stale");
    assertThat(root.resolve("README.md"))
        .content(UTF_8)
        .containsSubsequence(
            "top",
            "| Plain words | 21.2 million/s | 2.12 million/s | 7.08 million/s, fast |",
            "end");
    assertThat(Results.read(root.resolve("docs/performance.json"))).isEqualTo(results);
    assertInStepWithItsResults(root);
  }

  @Test
  void aReadmeWithoutMarkersIsLeftAlone() throws IOException {
    publish(START + END, "just prose");
    assertThat(root.resolve("README.md")).hasContent("just prose");
  }

  @Test
  void aMissingMarkerIsNamedBeforeAnythingIsWritten() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> publish("prose", ""))
        .withMessageContaining(START.strip());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> publish(START + END, START))
        .withMessageContaining(END.strip());
    assertThat(root.resolve("docs/performance.md")).hasContent(START + END);
  }

  @Test
  void gapsNameWhatIsUnmeasuredOrOnlyQuicklyMeasured() {
    Script script =
        new Script().gives("lockFree", 2).gives("jdk", 1).gives("slow", 1).gives("fast", 1);
    Results quick =
        results.with(new Referee(Plan.QUICK, script).measure(front), List.of("front", "second"));
    assertThat(Report.gaps(quick, List.of(front, Case.of("absent", "A.b"))))
        .containsExactly("absent: not measured", "front: not from a full run");
  }

  @Test
  void aKindOfLossShowsItsWorstRowAndOneOfNoKnownKindIsAGap() {
    Results losing =
        new Script()
            .gives("ring", 1)
            .gives("two", 2)
            .gives("four", 4)
            .results(
                Case.of("offer/poll, one", "A.b").compare("ring", List.of("two")),
                Case.of("offer/poll, another", "A.b").compare("ring", List.of("four")));
    assertThat(Tables.losses(losing)).contains("| four | 0.25×").doesNotContain("two");
    assertThat(Report.gaps(losing, List.of())).isEmpty();
    assertThat(Report.gaps(results, List.of())).containsExactly("lesser: a loss of no known kind");
  }

  @Test
  void thePublishedResultsAreWhole() throws IOException {
    Results published = Results.read(Path.of("../docs/performance.json"));
    assertThat(Report.gaps(published, Cases.forCores(2))).isEmpty();
  }

  @Test
  void theReadmeNamesAPeersLibraryAndNotItsVariant() {
    assertThat(List.of("conversant-pushpull", "log4j-jctools-park", "log4j-ArrayBlockingQueue"))
        .map(queue -> new Contender(queue, Map.of()).plainName())
        .containsExactly("Conversant", "JCTools", "ArrayBlockingQueue");
  }

  @Test
  void thePublishedTablesAndChartsComeFromThePublishedResults() throws IOException {
    assertInStepWithItsResults(Path.of(".."));
  }

  private static void assertInStepWithItsResults(Path repository) throws IOException {
    Results published = Results.read(repository.resolve("docs/performance.json"));
    String page = Files.readString(repository.resolve("docs/performance.md"));
    String readme = Files.readString(repository.resolve("README.md"));
    assertThat(page).isEqualTo(Report.page(page, published));
    assertThat(readme).isEqualTo(Report.readme(readme, published));
    Report.charts(published)
        .forEach(
            (ending, chart) ->
                assertThat(repository.resolve("docs/performance" + ending))
                    .content(UTF_8)
                    .isEqualTo(chart));
  }

  private void publish(String page, String readme) throws IOException {
    Files.writeString(
        Files.createDirectories(root.resolve("docs")).resolve("performance.md"), page);
    Files.writeString(root.resolve("README.md"), readme);
    Report.publish(results, root);
  }
}
