package io.millrace.examples;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles each example in the library's Javadoc, and runs it until it ends or waits. */
class JavadocTest {
  private static final Pattern EXAMPLE =
      Pattern.compile("<pre>\\{@code\n(.*?)}</pre>", Pattern.DOTALL);

  /** What the examples take for granted. */
  private static final String SETTING =
      """
      import io.millrace.*;
      import io.millrace.flow.*;
      import io.millrace.locking.*;
      import io.millrace.pipeline.*;
      import io.millrace.ring.*;
      import io.millrace.routing.*;
      import io.millrace.routing.Broadcast.Subscription;
      import java.nio.file.*;
      import java.time.*;
      import java.util.*;
      import java.util.concurrent.*;

      public class Examples {
        record Request() { void refuse() {} }
        record Trade() {}
        record Store() { void write(Object row) {} void append(Object row) {} }

        Store database = new Store(), journal = database;
        Executor executor = ForkJoinPool.commonPool();
        Request job = new Request();
        Trade trade = new Trade();
        BoundedQueue<Request> jobs = RingQueue.lockFree(8);
        Broadcast<Trade> trades = Broadcast.withCapacity(8);
        Pipeline<Request> pipeline = Pipeline.from(List.of(job));

        void show(Trade shown) {}

        public List<Callable<?>> all() {
          return List.of(%s);
        }
      }
      """;

  @Test
  void everyExampleCompilesAndRuns(@TempDir Path folder) throws Exception {
    List<String> examples = examples();
    String lambdas =
        examples.stream().map(code -> "() -> {\n" + code + "return null; }").collect(joining(","));
    Path source = Files.writeString(folder.resolve("Examples.java"), SETTING.formatted(lambdas));
    String classPath = System.getProperty("java.class.path");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-cp", classPath, source.toString()))
        .isZero();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      Class<?> compiled = loader.loadClass("Examples");
      List<?> all =
          (List<?>) compiled.getMethod("all").invoke(compiled.getConstructor().newInstance());
      assertThat(all).hasSameSizeAs(examples).isNotEmpty();
      for (Object example : all) {
        runUntilItEndsOrWaits((Callable<?>) example);
      }
    }
  }

  private static void runUntilItEndsOrWaits(Callable<?> example) throws InterruptedException {
    FutureTask<?> task = new FutureTask<>(example);
    Thread thread = new Thread(task);
    thread.start();
    while (thread.isAlive() && thread.getState() != Thread.State.WAITING) {
      Thread.yield();
    }
    thread.interrupt();
    try {
      task.get();
    } catch (ExecutionException failure) {
      assertThat(failure).hasRootCauseInstanceOf(InterruptedException.class);
    }
  }

  private static List<String> examples() throws IOException {
    List<String> examples = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("../core/src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        EXAMPLE
            .matcher(Files.readString(file))
            .results()
            .forEach(found -> examples.add(found.group(1).replaceAll("(?m)^ *\\*", "")));
      }
    }
    return examples;
  }
}
