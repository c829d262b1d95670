package io.millrace.benchmarks.suite;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.base.Throwables;
import io.millrace.benchmarks.harness.CostProfiler;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.BenchmarkException;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one JMH fork at a time, and stops one that overruns. */
final class Launcher implements Referee.Forker {
  private static final Path TASKSET = Path.of("/usr/bin/taskset");
  private static final Pattern JAVA_VERSION = Pattern.compile("JAVA_VERSION=\"(\\d+)");
  private static final MathContext DIGITS = new MathContext(5);

  private final Map<Case.Jvm, Path> javas = new EnumMap<>(Case.Jvm.class);

  Launcher(@Nullable Path newerJavaHome, Path scratch) throws IOException {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    javas.put(Case.Jvm.THIS, java);
    if (newerJavaHome != null) {
      Path bin = newerJavaHome.resolve("bin").toAbsolutePath();
      Path newerJava = bin.resolve("java");
      if (!Files.exists(newerJava) && !Files.exists(bin.resolve("java.exe"))) {
        throw new IllegalArgumentException("--newer-java: no bin/java in " + newerJavaHome);
      }
      int version = featureVersion(newerJavaHome);
      if (version != 0 && version < 21) {
        throw new IllegalArgumentException(
            "--newer-java needs JDK 21 or later, and %s is %d".formatted(newerJavaHome, version));
      }
      javas.put(Case.Jvm.NEWER, newerJava);
      if (version >= 25) {
        javas.put(Case.Jvm.JDK_25, newerJava);
      }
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

  /** Returns 0 if the JDK does not say. */
  private static int featureVersion(Path javaHome) throws IOException {
    Path release = javaHome.resolve("release");
    Matcher version = JAVA_VERSION.matcher(Files.exists(release) ? Files.readString(release) : "");
    return version.find() ? Integer.parseInt(version.group(1)) : 0;
  }

  @Override
  public boolean canRun(Case work) {
    return javas.containsKey(work.jvm);
  }

  @Override
  public Fork fork(Case work, Contender contender, Plan.Timing timing) {
    AtomicBoolean overran = new AtomicBoolean();
    CompletableFuture<Void> watchdog =
        CompletableFuture.runAsync(
            () -> {
              overran.set(true);
              stopForks();
            },
            CompletableFuture.delayedExecutor(timing.limitMillis(), MILLISECONDS));
    try {
      RunResult result = new Runner(options(work, contender, timing)).runSingle();
      return new Fork(contender, figures(result), result.getParams().getJdkVersion(), null);
    } catch (RunnerException failure) {
      if (!(failure.getCause() instanceof BenchmarkException)) {
        // JMH could not start, say because another run holds its lock. Nor would the next fork.
        throw new IllegalStateException(failure.getMessage(), failure);
      }
      return Fork.failed(contender, overran.get() ? Fork.TIMED_OUT : reason(failure));
    } catch (RuntimeException failure) { // As when this case's JVM cannot start.
      return Fork.failed(contender, overran.get() ? Fork.TIMED_OUT : reason(failure));
    } finally {
      watchdog.cancel(false);
    }
  }

  static void stopForks() {
    ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly);
  }

  private Options options(Case work, Contender contender, Plan.Timing timing) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include("\\." + work.benchmark + "$")
            .param("queue", contender.queue())
            .jvm(String.valueOf(javas.get(work.jvm)))
            .mode(Mode.Throughput)
            .timeUnit(SECONDS)
            .warmupIterations(timing.warmUps())
            .warmupTime(TimeValue.milliseconds(timing.warmUpMillis()))
            .measurementIterations(1)
            .measurementTime(TimeValue.milliseconds(timing.measureMillis()))
            .addProfiler(CostProfiler.class)
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    work.params.forEach(options::param);
    contender.settings().forEach(options::param);
    List<String> flags = new ArrayList<>(work.jvmFlags);
    if (System.getProperty("os.name").equals("Linux")) {
      flags.add("-XX:+UseTransparentHugePages"); // Touching the heap is half of a fork's start.
    }
    options.jvmArgsAppend(flags.toArray(String[]::new));
    if (work.messages > 0) {
      options.operationsPerInvocation(work.messages);
    }
    return options.build();
  }

  private static Map<String, Double> figures(RunResult result) {
    Map<String, Double> figures = new TreeMap<>();
    figures.put(Metric.SPEED.key, result.getPrimaryResult().getScore());
    for (String name : result.getSecondaryResults().keySet()) {
      figures.put(name, requireNonNull(result.getSecondaryResults().get(name)).getScore());
    }
    figures.values().removeIf(figure -> !Double.isFinite(figure));
    figures.replaceAll((name, figure) -> new BigDecimal(figure).round(DIGITS).doubleValue());
    return figures;
  }

  /** JMH attaches what the benchmark threw as a suppressed exception. */
  private static String reason(Exception failure) {
    Throwable root = Throwables.getRootCause(failure);
    Throwable[] thrown = root.getSuppressed();
    return (thrown.length == 0 ? root : Throwables.getRootCause(thrown[0])).toString();
  }
}
