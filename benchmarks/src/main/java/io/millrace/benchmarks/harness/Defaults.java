package io.millrace.benchmarks.harness;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The settings that every benchmark inherits. Operations a microsecond are millions a second. */
@State(Scope.Benchmark)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 2, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgsPrepend = {
      "-XX:+UseG1GC",
      "-Xms384m",
      "-Xmx384m",
      "-XX:+AlwaysPreTouch",
      "-XX:-RestrictContended",
      "-Dsun.misc.unsafe.memory.access=allow" // Or JDK 24 and later warn of JMH in every fork.
    })
public abstract class Defaults {}
