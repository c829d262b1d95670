package io.millrace.benchmarks.suite;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Measures case after case, tells of its progress, and saves the results after each. */
record Run(List<Case> suite, Plan plan, Referee.Forker forker, Path folder, PrintStream out) {
  static final String RESULTS = "results.json";
  static final String PREVIOUS_RESULTS = "previous-results.json";

  /**
   * Returns what went wrong, if anything.
   *
   * @param only picks the cases, which then join the earlier results; null picks the usual ones
   * @param resume whether to keep the earlier results, and leave out what this plan measured there
   */
  List<String> measure(String machine, @Nullable Pattern only, boolean resume) throws IOException {
    List<Case> cases = pick(only);
    Results results = only == null && !resume ? Results.empty(machine) : earlierResults(machine);
    if (resume) {
      for (Measured done : results.cases()) {
        cases.removeIf(work -> work.title.equals(done.title()) && plan.equals(done.plan()));
      }
    }
    Path file = folder.resolve(RESULTS);
    if (Files.exists(file)) {
      Files.copy(file, folder.resolve(PREVIOUS_RESULTS), REPLACE_EXISTING);
    }
    out.printf(
        "%d cases, up to %d forks, about %s%n",
        cases.size(), plan.forks(cases), minutes(plan.estimate(cases)));

    long start = System.nanoTime();
    List<String> titles = suite.stream().map(work -> work.title).toList();
    List<String> problems = new ArrayList<>();
    Referee referee = new Referee(plan, this::forkAloud);
    for (int i = 0; i < cases.size(); i++) {
      Duration left = plan.estimate(cases.subList(i, cases.size()));
      out.printf(
          "%n%d/%d  %s (about %s left)%n", i + 1, cases.size(), cases.get(i).title, minutes(left));
      Measured measured = referee.measure(cases.get(i));
      results = results.with(measured, titles);
      results.write(file);
      measured.problems().forEach(problems::add);
      try {
        out.print(Tables.inDetail(measured.rows()));
        Report.preview(results, folder);
      } catch (IOException | RuntimeException failure) {
        // The figures are saved, and are worth more than their preview.
        problems.add("No preview after " + measured.title() + ": " + failure);
      }
    }
    out.printf(
        "%nTook %s. Written to %s%n", minutes(Duration.ofNanos(System.nanoTime() - start)), folder);
    return problems;
  }

  private List<Case> pick(@Nullable Pattern only) {
    List<Case> cases = new ArrayList<>();
    List<Case> wanted =
        only == null
            ? plan.usual(suite)
            : suite.stream().filter(work -> work.matches(only)).toList();
    for (Case work : wanted) {
      if (forker.canRun(work)) {
        cases.add(work);
      } else {
        out.println("Skipping \"" + work.title + "\": no JVM for " + work.jvm);
      }
    }
    if (cases.isEmpty()) {
      throw new IllegalArgumentException("No case that can run here matches " + only);
    }
    return cases;
  }

  private Results earlierResults(String machine) throws IOException {
    Path file = folder.resolve(RESULTS);
    if (!Files.exists(file)) {
      return Results.empty(machine);
    }
    String obstacle;
    try {
      Results earlier = Results.read(file);
      if (earlier.machine().equals(machine)) {
        return earlier;
      }
      obstacle = file + " is from " + earlier.machine();
    } catch (IllegalArgumentException unreadable) {
      obstacle = unreadable.getMessage();
    }
    out.println(obstacle + ". Starting afresh, and keeping it as " + PREVIOUS_RESULTS);
    return Results.empty(machine);
  }

  private Fork forkAloud(Case work, Contender contender, Plan.Timing timing) {
    Fork fork = forker.fork(work, contender, timing);
    out.printf("  %-44s %s%n", contender.nameAndSettings(), fork.outcome(work.metrics.get(0)));
    return fork;
  }

  static String minutes(Duration time) {
    return time.toMinutes() + " min " + time.toSecondsPart() + " s";
  }
}
