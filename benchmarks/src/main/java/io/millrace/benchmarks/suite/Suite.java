package io.millrace.benchmarks.suite;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The command line of the benchmarks. */
public final class Suite {
  private static final String USAGE =
      """
      Usage: java -jar benchmarks.jar quick|full [--newer-java JAVA_HOME] [--only REGEX]
             java -jar benchmarks.jar publish
      Run it from the repository's root. Results go to benchmarks/target/results, and
      publish copies them into docs. --newer-java names a JDK 21 or later for the cases
      that need one. --only picks cases by title.""";

  private static final Path RESULTS = Path.of("benchmarks", "target", "results");
  private static final Map<String, Integer> ROUNDS = Map.of("quick", 1, "full", 3);

  private Suite() {}

  public static void main(String[] args) throws Exception {
    try {
      if (List.of(args).equals(List.of("publish"))) {
        publish();
      } else {
        measure(List.of(args));
      }
    } catch (IllegalArgumentException | NoSuchFileException badInput) {
      System.err.println(badInput + "\n" + USAGE);
      System.exit(2);
    }
  }

  private static void measure(List<String> args) throws Exception {
    if (args.size() % 2 == 0 || !ROUNDS.containsKey(args.get(0))) {
      throw new IllegalArgumentException("Not a command: " + args);
    }
    Path newerJava =
        Runtime.version().feature() >= 21 ? Path.of(System.getProperty("java.home")) : null;
    String only = "";
    for (int i = 1; i < args.size(); i += 2) {
      switch (args.get(i)) {
        case "--newer-java" -> newerJava = Path.of(args.get(i + 1));
        case "--only" -> only = args.get(i + 1);
        default -> throw new IllegalArgumentException("No such option: " + args.get(i));
      }
    }
    Predicate<String> wanted = Pattern.compile(only).asPredicate();
    List<Case> cases =
        Cases.forCores(Runtime.getRuntime().availableProcessors()).stream()
            .filter(each -> wanted.test(each.title()))
            .toList();
    if (cases.isEmpty()) {
      throw new IllegalArgumentException("No case matches " + only);
    }
    Files.createDirectories(RESULTS);
    Results results =
        new Launcher(newerJava, RESULTS).run(cases, requireNonNull(ROUNDS.get(args.get(0))));
    results.write(RESULTS.resolve("results.json"));
    Files.writeString(RESULTS.resolve("tables.md"), Tables.of(results));
    Files.writeString(RESULTS.resolve("chart.svg"), Chart.of(results));
    System.out.println("\n" + Tables.of(results) + "\nWritten to " + RESULTS);
  }

  private static void publish() throws IOException {
    Results results = Results.read(RESULTS.resolve("results.json"));
    Path page = Path.of("docs", "performance.md");
    Files.writeString(page, Tables.replaceIn(Files.readString(page), results));
    Files.writeString(Path.of("docs", "performance.svg"), Chart.of(results));
    results.write(Path.of("docs", "performance.json"));
  }
}
