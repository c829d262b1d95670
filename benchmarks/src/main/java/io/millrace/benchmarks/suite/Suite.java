package io.millrace.benchmarks.suite;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The command line of the benchmarks. */
public final class Suite {
  private static final String USAGE =
      """
      Usage: java -jar benchmarks.jar quick|full [--newer-java JAVA_HOME] [--only REGEX] [--resume]
             java -jar benchmarks.jar list|publish
      Run it from the repository's root. Results go to benchmarks/target/results, and
      publish copies them into docs and the README. --newer-java names a JDK 21 or later
      for the cases that need one. --only picks cases by the titles that list prints, and
      replaces just those in the earlier results. --resume goes on with a run that was cut
      short: it leaves out the cases that the earlier results hold.""";

  private static final Path RESULTS = Path.of("benchmarks", "target", "results");
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private final List<Case> cases = Cases.forCores(CORES);
  private final PrintStream out;

  Suite(PrintStream out) {
    this.out = out;
  }

  public static void main(String[] args) throws Exception {
    // A fork that outlived this process could spin on, and spoil the next run.
    Runtime.getRuntime().addShutdownHook(new Thread(Launcher::stopForks));
    try {
      List<String> problems =
          new Suite(new PrintStream(System.out, true, UTF_8)).obey(List.of(args));
      if (!problems.isEmpty()) {
        problems.forEach(System.err::println);
        System.exit(1);
      }
    } catch (IllegalArgumentException badInput) {
      refuse(badInput.getMessage());
    } catch (NoSuchFileException missing) {
      refuse("No such file: " + missing.getFile());
    }
  }

  private static void refuse(@Nullable String reason) {
    System.err.println(reason + "\n" + USAGE);
    System.exit(2);
  }

  /** Returns the forks that failed, if any. */
  List<String> obey(List<String> args) throws IOException {
    String command = args.isEmpty() ? "" : args.get(0);
    if (command.equals("quick") || command.equals("full")) {
      return measure(command.equals("full") ? Plan.FULL : Plan.QUICK, args.subList(1, args.size()));
    }
    switch (String.join(" ", args)) {
      case "list" -> list();
      case "publish" -> publish();
      case "--help" -> out.println(USAGE);
      default -> throw new IllegalArgumentException("Not a command: " + args);
    }
    return List.of();
  }

  private List<String> measure(Plan plan, List<String> options) throws IOException {
    Path newerJava =
        Runtime.version().feature() >= 21 ? Path.of(System.getProperty("java.home")) : null;
    Pattern only = null;
    boolean resume = false;
    for (int i = 0; i < options.size(); i++) {
      switch (options.get(i)) {
        case "--newer-java" -> newerJava = Path.of(valueAfter(options, i++));
        case "--only" -> only = Pattern.compile(valueAfter(options, i++));
        case "--resume" -> resume = true;
        default -> throw new IllegalArgumentException("No such option: " + options.get(i));
      }
    }
    Files.createDirectories(RESULTS);
    return new Run(cases, plan, new Launcher(newerJava, RESULTS), RESULTS, out)
        .measure(machine(), only, resume);
  }

  private static String valueAfter(List<String> options, int index) {
    if (index + 1 == options.size()) {
      throw new IllegalArgumentException(options.get(index) + " needs a value");
    }
    return options.get(index + 1);
  }

  private void list() {
    out.printf("%-12s %-12s %s%n", "quick", "full", "case");
    cases.forEach(work -> listEstimates(List.of(work), work.title));
    listEstimates(cases, "all");
  }

  private void listEstimates(List<Case> some, String title) {
    out.printf("%-12s %-12s %s%n", estimate(Plan.QUICK, some), estimate(Plan.FULL, some), title);
  }

  private static String estimate(Plan plan, List<Case> some) {
    List<Case> usual = plan.usual(some);
    return usual.isEmpty() ? "-" : Run.minutes(plan.estimate(usual));
  }

  private void publish() throws IOException {
    Results results = Results.read(RESULTS.resolve(Run.RESULTS));
    Report.publish(results, Path.of(""));
    Report.gaps(results, cases).forEach(gap -> out.println("Warning: " + gap));
  }

  private static String machine() throws IOException {
    Path cpuInfo = Path.of("/proc/cpuinfo");
    List<String> lines = Files.exists(cpuInfo) ? Files.readAllLines(cpuInfo) : List.of();
    String processor =
        lines.stream()
            .filter(line -> line.startsWith("model name"))
            .map(line -> line.replaceFirst(".*: ", ""))
            .findFirst()
            .orElse(System.getProperty("os.arch"));
    return "%s, %d cores, %s, JDK %s"
        .formatted(
            processor, CORES, System.getProperty("os.name"), System.getProperty("java.version"));
  }
}
