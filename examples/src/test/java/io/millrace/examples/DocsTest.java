package io.millrace.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.examples.learning.MissedSignal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Keeps the docs true: their code is code that the build compiles and runs, and their links lead
 * somewhere.
 */
class DocsTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern CODE = Pattern.compile("```(?:java|xml)\n(.*?)```", Pattern.DOTALL);
  private static final Pattern LINK = Pattern.compile("]\\((?!http)([^)]+)");
  private static final Pattern HEADING = Pattern.compile("^#+ (.+)$", Pattern.MULTILINE);

  static Stream<Path> pages() throws IOException {
    return Stream.concat(
        Stream.of("README.md", "CHANGELOG.md", "CONTRIBUTING.md").map(ROOT::resolve),
        filesIn("docs", ".md").stream());
  }

  @Test
  void theProgramsPrintWhatTheirCommentsSay() throws Throwable {
    assertThat(printedBy(() -> Tour.main(new String[0])))
        .containsExactly("swapped", "first", "second", "[4, 9, 2] [1, 2, 4]", "[1, 2, 4]", "[5]");
    assertThat(printedBy(() -> SumOfSquares.main(new String[0]))).containsExactly("333833500");
    assertThat(printedBy(() -> MissedSignal.main(new String[0])))
        .containsExactly(
            "second look: false, element: job, future done: false",
            "second look: true, element: job, future done: true");
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everySnippetIsQuotedFromTheSource(Path page) throws IOException {
    StringBuilder source = new StringBuilder();
    for (String pom : List.of(".ci/consumer/pom.xml", "hosts/pom.xml")) {
      source.append(Files.readString(ROOT.resolve(pom)));
    }
    for (String folder : List.of("core/src/main", "examples/src/main", "hosts/src/main")) {
      for (Path file : filesIn(folder, ".java", ".xml")) {
        source.append(Files.readString(file));
      }
    }
    String all = withoutSpaces(source.toString());
    assertThat(matches(CODE, Files.readString(page)))
        .allMatch(snippet -> all.contains(withoutSpaces(snippet)));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsToItsFileAndHeading(Path page) throws IOException {
    assertThat(brokenLinks(page)).isEmpty();
  }

  @Test
  void aMissingFileOrHeadingIsNoticed(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("other.md"), "## 1. Guava's `EvictingQueue`: a drop-in");
    Path page =
        Files.writeString(
            folder.resolve("page.md"),
            """
            # Here
            [a](#here) [b](other.md) [c](other.md#1-guavas-evictingqueue-a-drop-in)
            [d](gone.md) [e](other.md#here) [f](#comment)
            ```sh
            # Comment
            ```
            """);
    assertThat(brokenLinks(page)).containsExactly("gone.md", "other.md#here", "#comment");
  }

  private static List<String> brokenLinks(Path page) throws IOException {
    List<String> broken = new ArrayList<>();
    for (String link : matches(LINK, Files.readString(page))) {
      String[] parts = link.split("#", 2);
      Path file = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
      if (!Files.exists(file) || (parts.length == 2 && !anchorsOf(file).contains(parts[1]))) {
        broken.add(link);
      }
    }
    return broken;
  }

  /** Spells each heading as GitHub does in a link. */
  private static List<String> anchorsOf(Path page) throws IOException {
    String prose = Files.readString(page).replaceAll("(?s)```.*?```", "");
    return matches(HEADING, prose).stream()
        .map(heading -> heading.toLowerCase(Locale.ROOT))
        .map(heading -> heading.replaceAll("[^\\p{L}\\w -]", "").replace(' ', '-'))
        .toList();
  }

  private static List<String> printedBy(Executable program) throws Throwable {
    PrintStream original = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      program.execute();
    } finally {
      System.setOut(original);
    }
    return printed.toString(UTF_8).lines().toList();
  }

  private static List<String> matches(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static List<Path> filesIn(String folder, String... suffixes) throws IOException {
    try (Stream<Path> files = Files.walk(ROOT.resolve(folder))) {
      return files.filter(file -> Stream.of(suffixes).anyMatch(file.toString()::endsWith)).toList();
    }
  }

  private static String withoutSpaces(String code) {
    return code.replaceAll("\\s", "");
  }
}
