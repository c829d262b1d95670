package io.millrace.benchmarks.suite;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Every fork's figures: what the JSON file holds, and all that the tables and the charts use. */
record Results(int format, String machine, List<Measured> cases) {
  private static final int FORMAT = 3;
  private static final Gson JSON = new GsonBuilder().disableHtmlEscaping().create();

  static Results empty(String machine) {
    return new Results(FORMAT, machine, List.of());
  }

  /** Adds a case in place of any with its title, and sorts the cases as {@code titles} are. */
  Results with(Measured newer, List<String> titles) {
    Stream<Measured> kept =
        cases.stream()
            .filter(each -> !each.title().equals(newer.title()) && titles.contains(each.title()));
    return new Results(
        format,
        machine,
        Stream.concat(kept, Stream.of(newer))
            .sorted(Comparator.comparingInt(each -> titles.indexOf(each.title())))
            .toList());
  }

  Stream<Row> rows() {
    return cases.stream().flatMap(Measured::rows);
  }

  /**
   * @throws IllegalArgumentException if the file does not hold results in today's format
   */
  static Results read(Path file) throws IOException {
    Results results;
    try {
      results = JSON.fromJson(Files.readString(file), Results.class);
    } catch (JsonParseException malformed) {
      throw new IllegalArgumentException(file + " does not hold results", malformed);
    }
    if (results == null || results.format() != FORMAT) {
      throw new IllegalArgumentException(file + " does not hold results in format " + FORMAT);
    }
    return results;
  }

  /** Writes one fork a line. A run that is killed meanwhile leaves the former file whole. */
  void write(Path file) throws IOException {
    String text = JSON.toJson(this).replaceAll("\\{\"(title|contender|rank)\"", "\n$0") + "\n";
    Path draft = Files.writeString(file.resolveSibling(file.getFileName() + ".part"), text);
    Files.move(draft, file, ATOMIC_MOVE);
  }
}
