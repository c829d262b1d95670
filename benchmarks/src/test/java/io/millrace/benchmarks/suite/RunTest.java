package io.millrace.benchmarks.suite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunTest {
  private final List<Case> suite =
      List.of(work("first"), work("second"), work("third"), work("fourth").on(Case.Jvm.NEWER));
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final PrintStream out = new PrintStream(printed, true, UTF_8);
  @TempDir Path folder;

  @Test
  void aRunSaysWhatItSkipsAndHowLongItWillTake() throws IOException {
    assertThat(run(winningBy(2), "here", null)).isEmpty();
    assertThat(printed.toString(UTF_8))
        .startsWith("Skipping \"fourth\"")
        .containsPattern("3 cases, up to 18 forks, about 1 min \\d+ s");
    assertThat(folder.resolve("tables.md"))
        .content(UTF_8)
        .contains("| third | ring | 2/s | peer | 1/s |");
  }

  @Test
  void onlyReplacesItsCasesAndKeepsTheRestInOrder() throws IOException {
    run(winningBy(2), "here", Pattern.compile("second|third"));
    run(winningBy(5), "here", Pattern.compile("first|second"));
    assertThat(saved(Run.RESULTS)).containsExactly("first 5.0", "second 5.0", "third 2.0");
  }

  @Test
  void aRunThatIsCutShortKeepsItsFinishedCasesAndTheRunBefore() throws IOException {
    run(winningBy(2), "here", null);
    Script script = winningBy(5);
    Referee.Forker dying =
        (work, contender, timing) -> {
          if (work.title.equals("second")) {
            throw new IllegalStateException();
          }
          return script.fork(work, contender, timing);
        };
    assertThatIllegalStateException().isThrownBy(() -> run(dying, "here", null));
    assertThat(saved(Run.RESULTS)).containsExactly("first 5.0");
    assertThat(saved(Run.PREVIOUS_RESULTS)).hasSize(3);
  }

  @Test
  void resumingMeasuresWhatIsMissingOrOnlyQuicklyMeasured() throws IOException {
    run(winningBy(2), "here", Pattern.compile("first"));
    new Run(suite, Plan.QUICK, winningBy(3), folder, out)
        .measure("here", Pattern.compile("second"), false);
    new Run(suite, Plan.FULL, winningBy(5), folder, out).measure("here", null, true);
    assertThat(saved(Run.RESULTS)).containsExactly("first 2.0", "second 5.0", "third 5.0");
  }

  @Test
  void aPreviewThatCannotBeWrittenDoesNotEndTheRun() throws IOException {
    Files.createDirectory(folder.resolve("tables.md"));
    assertThat(run(winningBy(2), "here", null))
        .hasSize(3)
        .allMatch(each -> each.contains("tables.md"));
    assertThat(saved(Run.RESULTS)).hasSize(3);
  }

  @Test
  void aQuickRunTakesAnExtraCaseOnlyByTitle() throws IOException {
    suite.get(1).extra();
    Run quick = new Run(suite, Plan.QUICK, winningBy(2), folder, out);
    quick.measure("here", null, false);
    assertThat(saved(Run.RESULTS)).containsExactly("first 2.0", "third 2.0");
    quick.measure("here", Pattern.compile("second"), false);
    assertThat(saved(Run.RESULTS)).hasSize(3);
  }

  @Test
  void resultsFromAnotherMachineAreSetAside() throws IOException {
    run(winningBy(2), "there", null);
    run(winningBy(5), "here", Pattern.compile("second"));
    assertThat(saved(Run.RESULTS)).containsExactly("second 5.0");
    assertThat(saved(Run.PREVIOUS_RESULTS)).hasSize(3);
    assertThat(printed.toString(UTF_8)).contains("is from there");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "{\"format\":2,\"machine\":\"here\",\"cases\":[{\"title\":\"first\"}]}",
        "{\"machine\":\"here\",\"rounds\":3,\"cases\":[]}",
        "{\"cases\":["
      })
  void unreadableResultsAreSetAside(String text) throws IOException {
    Files.writeString(folder.resolve(Run.RESULTS), text);
    run(winningBy(5), "here", Pattern.compile("second"));
    assertThat(saved(Run.RESULTS)).containsExactly("second 5.0");
    assertThat(folder.resolve(Run.PREVIOUS_RESULTS)).hasContent(text);
  }

  @Test
  void aFailureIsReportedAndTheRunGoesOn() throws IOException {
    Script script = new Script().gives("ring", Script.THROWS, 2).gives("peer", 1);
    assertThat(run(script, "here", null)).containsExactly("first: ring failed: broken");
    assertThat(saved(Run.RESULTS)).containsExactly("second 2.0", "third 2.0");
  }

  @Test
  void aPatternThatMatchesNothingIsNamedAndChangesNothing() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> run(winningBy(2), "here", Pattern.compile("fifth")))
        .withMessageContaining("fifth");
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({"fast, fast", "quick --only, --only", "full --al x, --al", "publish now, now"})
  void aBadCommandIsNamed(String command, String culprit) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Suite(out).obey(List.of(command.split(" "))))
        .withMessageContaining(culprit);
  }

  private List<String> run(Referee.Forker forker, String machine, Pattern only) throws IOException {
    return new Run(suite, Plan.FULL, forker, folder, out).measure(machine, only, false);
  }

  private List<String> saved(String file) throws IOException {
    return Results.read(folder.resolve(file))
        .rows()
        .filter(Row::hasRatio)
        .map(row -> row.title() + " " + row.ratio().median())
        .toList();
  }

  private static Script winningBy(double ratio) {
    return new Script().gives("ring", ratio).gives("peer", 1);
  }

  private static Case work(String title) {
    return Case.of(title, "Benchmark.method").compare("ring", List.of("peer"));
  }
}
