package io.millrace.benchmarks.suite;

import io.millrace.benchmarks.harness.CostProfiler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs JMH one fork at a time. A round gives each queue of each case one fork, so that a change in
 * the machine's speed falls on us and on the peers alike.
 */
final class Launcher {
  private static final Path TASKSET = Path.of("/usr/bin/taskset");

  private final Map<Case.Jvm, Path> javas = new HashMap<>();
  private final Set<String> versions = new TreeSet<>();

  Launcher(@Nullable Path newerJavaHome, Path scratch) throws IOException {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    javas.put(Case.Jvm.THIS, java);
    if (newerJavaHome != null) {
      javas.put(Case.Jvm.NEWER, newerJavaHome.resolve("bin").toRealPath().resolve("java"));
    }
    if (Files.isExecutable(TASKSET)) {
      Path wrapper =
          Files.writeString(
              scratch.resolve("java-on-one-cpu"),
              "#!/bin/sh\nexec %s -c 0 '%s' \"$@\"\n".formatted(TASKSET, java));
      wrapper.toFile().setExecutable(true);
      javas.put(Case.Jvm.ONE_CPU, wrapper.toAbsolutePath());
    }
  }

  Results run(List<Case> cases, int rounds) throws IOException, RunnerException {
    List<Results.Measured> measured = new ArrayList<>();
    for (Case each : cases) {
      if (javas.containsKey(each.jvm())) {
        measured.add(new Results.Measured(each, new ArrayList<>()));
      } else {
        System.out.println("Skipping \"" + each.title() + "\": no JVM for " + each.jvm());
      }
    }
    for (int round = 1; round <= rounds; round++) {
      for (Results.Measured each : measured) {
        for (String queue : each.work().queues()) {
          Results.Fork fork = fork(each.work(), queue);
          each.forks().add(fork);
          System.out.printf(
              "%d/%d  %-44s %-28s %10.4g %s%n",
              round,
              rounds,
              each.work().title(),
              queue,
              fork.metrics().get(Results.SCORE),
              fork.unit());
        }
      }
    }
    return new Results(machine(), rounds, measured);
  }

  private Results.Fork fork(Case work, String queue) throws RunnerException {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include("\\." + work.benchmark() + "$")
            .param("queue", queue)
            .jvm(String.valueOf(javas.get(work.jvm())))
            .addProfiler(CostProfiler.class)
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    work.params().forEach(options::param);
    if (work.messages() > 0) {
      options.operationsPerInvocation(work.messages());
    }
    RunResult result = new Runner(options.build()).runSingle();
    versions.add(result.getParams().getJdkVersion());
    Map<String, Double> metrics =
        new TreeMap<>(Map.of(Results.SCORE, result.getPrimaryResult().getScore()));
    for (String name :
        List.of("cpu", Results.DISTANCE, "consumerCpu", "p50", "p99", "p99.9", Results.BYTES)) {
      if (result.getSecondaryResults().containsKey(name)) {
        metrics.put(name, result.getSecondaryResults().get(name).getScore());
      }
    }
    return new Results.Fork(queue, result.getPrimaryResult().getScoreUnit(), metrics, false);
  }

  private String machine() throws IOException {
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
            processor,
            Runtime.getRuntime().availableProcessors(),
            System.getProperty("os.name"),
            String.join(" and ", versions));
  }
}
