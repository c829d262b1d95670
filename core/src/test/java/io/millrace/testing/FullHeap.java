package io.millrace.testing;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Tests with a real OutOfMemoryError, in a JVM of their own with a small heap. */
public final class FullHeap {
  private static Object[] ballast;
  private static byte[] spare;

  private FullHeap() {}

  /** Runs that class's main method in a new JVM, requires a clean exit, and returns its lines. */
  public static List<String> fork(Class<?> main, String... args)
      throws IOException, InterruptedException {
    return fork(List.of(), main, args);
  }

  public static List<String> fork(List<String> options, Class<?> main, String... args)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx16m",
                "-XX:+UseSerialGC",
                "-XX:-UseTLAB", // No thread has a private reserve.
                "-XX:TieredStopAtLevel=1", // No allocation is optimized away.
                "-cp",
                System.getProperty("java.class.path")));
    command.addAll(options);
    command.add(main.getName());
    command.addAll(List.of(args));
    Path output = Files.createTempFile("full-heap", ".txt");
    Process jvm =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      boolean ended = jvm.waitFor(Threads.LIMIT_SECONDS, SECONDS);
      List<String> lines = Files.readAllLines(output);
      assertThat(ended).as("ended, having printed %s", lines).isTrue();
      assertThat(jvm.exitValue()).as("exit status, having printed %s", lines).isZero();
      return lines;
    } finally {
      jvm.destroyForcibly();
      Files.delete(output);
    }
  }

  /** In the forked JVM: fills the heap but for about so many bytes. */
  public static void fill(int spareBytes) {
    spare = spareBytes > 0 ? new byte[spareBytes] : null;
    for (int length = 1 << 18; length > 0; length >>= 6) {
      try {
        while (true) {
          Object[] link = new Object[length];
          link[0] = ballast;
          ballast = link;
        }
      } catch (OutOfMemoryError full) {
        // Smaller pieces may still fit.
      }
    }
    if (spare != null) {
      spare = null;
    }
  }

  public static void release() {
    ballast = null;
  }
}
