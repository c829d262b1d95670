package io.millrace.benchmarks.harness;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.HdrHistogram.Histogram;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/**
 * Adds CPU time a message to JMH's results, and, if there were any, latency percentiles. It also
 * adds the time that the compiler spent, which is large if the warm-up was too short.
 */
public final class CostProfiler implements InternalProfiler {
  /** In nanoseconds. One consumer writes it, and only during an iteration. */
  public static final Histogram LATENCIES = new Histogram(60_000_000_000L, 2);

  public static final LongAdder CONSUMER_CPU_NANOS = new LongAdder();

  private final OperatingSystemMXBean system =
      ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
  private final CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
  private long compilingMillisAtStart;
  private long cpuAtStart;

  @Override
  public String getDescription() {
    return "CPU time and hand-off latency a message";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
    LATENCIES.reset();
    CONSUMER_CPU_NANOS.reset();

    compilingMillisAtStart = compilingMillis();
    cpuAtStart = system.getProcessCpuTime();
  }

  @Override
  public List<ScalarResult> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    double cpu = (double) (system.getProcessCpuTime() - cpuAtStart);
    List<ScalarResult> costs = new ArrayList<>();
    costs.add(mean("cpu", cpu / result.getMetadata().getAllOps(), "ns"));
    costs.add(mean("compiling", (double) (compilingMillis() - compilingMillisAtStart), "ms"));

    if (Runtime.getRuntime().availableProcessors() > 1) {
      CoreDistance.roundTripNanos()
          .ifPresent(nanos -> costs.add(mean("coreDistance", nanos, "ns")));
    }
    long paced = LATENCIES.getTotalCount();
    if (paced > 0) {
      costs.add(mean("consumerCpu", CONSUMER_CPU_NANOS.sum() / 1e3 / paced, "us"));
      for (String percentile : List.of("50", "99", "99.9")) {
        long nanos = LATENCIES.getValueAtPercentile(Double.parseDouble(percentile));
        costs.add(mean("p" + percentile, nanos / 1e3, "us"));
      }
    }
    return costs;
  }

  private long compilingMillis() {
    return compiler == null ? 0 : compiler.getTotalCompilationTime(); // There is none with -Xint.
  }

  private static ScalarResult mean(String label, double value, String unit) {
    return new ScalarResult(label, value, unit, AggregationPolicy.AVG);
  }
}
