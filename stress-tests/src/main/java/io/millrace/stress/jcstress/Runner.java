package io.millrace.stress.jcstress;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import org.openjdk.jcstress.Options;
import org.openjdk.jcstress.TestExecutor;
import org.openjdk.jcstress.infra.Status;
import org.openjdk.jcstress.infra.TestInfo;
import org.openjdk.jcstress.infra.collectors.TestResult;
import org.openjdk.jcstress.infra.grading.ReportUtils;
import org.openjdk.jcstress.infra.runners.TestConfig;
import org.openjdk.jcstress.infra.runners.TestList;
import org.openjdk.jcstress.os.OSSupport;
import org.openjdk.jcstress.os.Scheduler;
import org.openjdk.jcstress.os.SchedulingClass;
import org.openjdk.jcstress.os.topology.Topology;
import org.openjdk.jcstress.vm.CompileMode;
import org.openjdk.jcstress.vm.VMSupport;

/**
 * Drives jcstress one {@link Run} at a time. Its own launcher cannot vary the queue, expect a
 * failure, or notice a test that it skipped for want of cores.
 */
public final class Runner implements Callable<Boolean> {
  private static final List<String> USUAL_JVM = List.of();

  /** Makes the optimizing compiler shuffle whatever instructions the memory model lets it. */
  private static final List<String> SHUFFLING_JVM =
      List.of(
          "-XX:-TieredCompilation",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:+StressLCM",
          "-XX:+StressGCM",
          "-XX:+StressIGVN");

  /** A control's race may be narrow, so it gets more forks, but only until it is caught. */
  private static final int ROUNDS_FOR_A_CONTROL = 10;

  private final List<Run> runs;
  private final List<List<String>> jvms;
  private final Options options;
  private final boolean showOutcomes;

  /** The short form has one brief fork a run, and leaves out the twins. */
  public Runner(boolean full, String regex) {
    Pattern filter = Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
    runs = Run.all(full).stream().filter(run -> filter.matcher(run.toString()).find()).toList();
    if (runs.isEmpty()) {
      throw new IllegalArgumentException("No run matches " + regex);
    }
    jvms = full ? List.of(USUAL_JVM, SHUFFLING_JVM) : List.of(USUAL_JVM);
    String millis = full ? "600" : "100";
    options =
        new Options(
            new String[] {"-iters", "1", "-time", millis, "-strideCount", "4", "-pth", "false"});
    showOutcomes = !regex.isEmpty();
  }

  @Override
  public Boolean call() throws Exception {
    options.parse();
    OSSupport.init();
    VMSupport.initFlags(options);
    Map<Verdict, Integer> verdicts = new TreeMap<>();
    for (Run run : runs) {
      verdicts.merge(judge(run), 1, Integer::sum);
    }
    System.out.println(runs.size() + " runs on Java " + Runtime.version() + ": " + verdicts);
    return verdicts.keySet().stream().allMatch(verdict -> verdict.passes);
  }

  private Verdict judge(Run run) throws Exception {
    List<TestResult> results = new ArrayList<>();
    int planned = jvms.size() * (run.mustBeCaught() ? ROUNDS_FOR_A_CONTROL : 1);
    boolean forbidden = false;
    for (int fork = 0; fork < planned && !forbidden; fork++) {
      results.addAll(fork(run, jvms.get(fork % jvms.size())));
      forbidden = results.stream().anyMatch(result -> !result.grading().isPassed);
    }
    long done =
        results.stream()
            .filter(result -> result.status() == Status.NORMAL && result.getTotalCount() > 0)
            .count();
    Verdict verdict = Verdict.of(run, planned, done, forbidden);
    long samples = results.stream().mapToLong(TestResult::getTotalCount).sum();
    System.out.printf("%-62s %,12d samples  %s%n", run, samples, verdict);
    if (showOutcomes || !verdict.passes) {
      PrintWriter out = new PrintWriter(System.out, true, UTF_8);
      ReportUtils.mergedByName(results)
          .forEach(result -> ReportUtils.printResult(out, result, true));
    }
    return verdict;
  }

  /** Returns no result if the machine has too few cores for the scenario's actors. */
  private List<TestResult> fork(Run run, List<String> jvm) throws Exception {
    TestInfo info = TestList.getInfo(run.scenario());
    Scheduler scheduler = new Scheduler(Topology.get(), options.getCPUCount());
    List<SchedulingClass> placements =
        scheduler.scheduleClasses(info.threads(), options.getCPUCount(), options.affinityMode());
    List<TestResult> results = new CopyOnWriteArrayList<>();
    if (!placements.isEmpty()) {
      List<String> args = new ArrayList<>(jvm);
      args.add("-D" + Tested.PROPERTY + "=" + run.tested().name());
      SchedulingClass placement = placements.get(placements.size() - 1);
      TestConfig config = new TestConfig(options, info, 0, args, CompileMode.UNIFIED, placement);
      new TestExecutor(options.verbosity(), results::add, scheduler).runAll(List.of(config));
    }
    return results;
  }
}
