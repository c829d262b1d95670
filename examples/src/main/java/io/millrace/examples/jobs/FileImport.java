package io.millrace.examples.jobs;

import io.millrace.pipeline.Pipeline;
import io.millrace.pipeline.Pipeline.Sink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A file of any size into batched writes, with bad rows set aside. */
public final class FileImport {
  /** One line of the file, such as {@code bolt,250}. */
  public record Row(String item, int quantity) {
    static Row parse(String line) {
      int comma = line.indexOf(',');
      if (comma < 1) {
        throw new IllegalArgumentException("Expected an item and a quantity, but got " + line);
      }
      return new Row(line.substring(0, comma), Integer.parseInt(line.substring(comma + 1)));
    }
  }

  private FileImport() {}

  /** Two threads call {@code database}, and one calls {@code badLines}. */
  public static void run(Path file, Sink<List<Row>> database, Sink<String> badLines)
      throws IOException, InterruptedException {
    @SuppressWarnings("StreamResourceLeak") // The pipeline closes it.
    Pipeline<String> lines = Pipeline.fromStream(Files.lines(file));
    lines
        .flatMap(line -> parseOrSetAside(line, badLines))
        .named("parse")
        .batch(1000, Duration.ofSeconds(1))
        .forEach(2, database);
  }

  private static List<Row> parseOrSetAside(String line, Sink<String> badLines) throws Exception {
    try {
      return List.of(Row.parse(line));
    } catch (IllegalArgumentException malformed) {
      badLines.accept(line);
      return List.of();
    }
  }
}
