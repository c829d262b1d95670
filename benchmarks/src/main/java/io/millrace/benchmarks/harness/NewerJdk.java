package io.millrace.benchmarks.harness;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.function.Function;
import java.util.stream.Stream;

/** What the benchmarks need of JDK 25, by reflection since they are compiled for 17. */
public final class NewerJdk {
  private NewerJdk() {}

  public static ThreadFactory virtualThreads() throws ReflectiveOperationException {
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    return (ThreadFactory)
        Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
  }

  static ExecutorService virtualThreadPerTask() throws ReflectiveOperationException {
    return (ExecutorService)
        Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
  }

  /** Returns {@code input.gather(Gatherers.mapConcurrent(concurrency, mapper))}. */
  @SuppressWarnings("unchecked") // That is the type of the expression above.
  public static <T, R> Stream<R> mapConcurrent(
      Stream<T> input, int concurrency, Function<T, R> mapper) throws ReflectiveOperationException {
    Object gatherer =
        Class.forName("java.util.stream.Gatherers")
            .getMethod("mapConcurrent", int.class, Function.class)
            .invoke(null, concurrency, mapper);
    return (Stream<R>)
        Stream.class
            .getMethod("gather", Class.forName("java.util.stream.Gatherer"))
            .invoke(input, gatherer);
  }
}
