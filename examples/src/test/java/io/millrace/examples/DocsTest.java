package io.millrace.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Keeps the docs true: their code is code that the build compiles and runs, and their links lead
 * somewhere.
 */
class DocsTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern CODE = Pattern.compile("```(?:java|xml)\n(.*?)```", Pattern.DOTALL);
  private static final Pattern LINK = Pattern.compile("]\\((?!http)([^)#]+)");

  static Stream<Path> pages() throws IOException {
    return Stream.concat(
        Stream.of(ROOT.resolve("README.md"), ROOT.resolve("CONTRIBUTING.md")),
        filesIn("docs", ".md").stream());
  }

  @Test
  void theProgramsPrintWhatTheirCommentsSay() throws Throwable {
    assertThat(printedBy(() -> Tour.main(new String[0])))
        .containsExactly("swapped", "first", "second", "[4, 9, 2] [1, 2, 4]", "[1, 2, 4]", "[5]");
    assertThat(printedBy(() -> SumOfSquares.main(new String[0]))).containsExactly("333833500");
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everySnippetIsQuotedFromTheSource(Path page) throws IOException {
    StringBuilder source =
        new StringBuilder(Files.readString(ROOT.resolve(".ci/consumer/pom.xml")));
    for (String folder : List.of("core/src/main", "examples/src/main", "hosts/src/main")) {
      for (Path file : filesIn(folder, ".java", ".xml")) {
        source.append(Files.readString(file));
      }
    }
    String all = withoutSpaces(source.toString());
    assertThat(matches(CODE, page)).allMatch(snippet -> all.contains(withoutSpaces(snippet)));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsToAFile(Path page) throws IOException {
    assertThat(matches(LINK, page).stream().map(page::resolveSibling)).allMatch(Files::exists);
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

  private static List<String> matches(Pattern pattern, Path page) throws IOException {
    return pattern
        .matcher(Files.readString(page))
        .results()
        .map((MatchResult match) -> match.group(1))
        .toList();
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
