package io.millrace.ring;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import io.millrace.testing.FullHeap;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a new JVM loads for its first ring. */
@Tag("slow")
public class FirstRingTest {
  private static final String CODE_OF_A_RING =
      "io/millrace/((ring|internal/(ring|routing/broadcast|util|wait))/.*|[^/]*)";

  @ParameterizedTest
  @CsvSource({"lockFree, PaddedChunkCursor, PaddedTail", "spsc, PaddedTail, PaddedChunkCursor"})
  void itPreparesOnlyItsOwnAlgorithm(String kind, String own, String other) throws Exception {
    assertThat(FullHeap.fork(List.of("-Xlog:class+load"), FirstRingTest.class, kind))
        .anyMatch(line -> line.startsWith("[2]"))
        .anyMatch(line -> line.contains(own))
        .noneMatch(line -> line.contains(other));
  }

  @Test
  void theClassesOfASearchAreLoadedOnlyForTheFirstSearch() throws Exception {
    assertThat(FullHeap.fork(List.of("-Xlog:class+load"), FirstRingTest.class, "lockFree"))
        .filteredOn(line -> line.equals("filled") || line.contains(".scan."))
        .hasSizeGreaterThan(1)
        .startsWith("filled");
  }

  /** The first such link in a JVM is slow, and on a full heap can break every later one. */
  @Test
  void noCodeOfARingLinksALambdaOrAJoinOfStrings() throws Exception {
    Path classes =
        Path.of(RingQueue.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    List<Path> linking;
    try (Stream<Path> files = Files.walk(classes)) {
      linking = files.filter(FirstRingTest::linksAtRunTime).map(classes::relativize).toList();
    }
    assertThat(linking)
        .isNotEmpty()
        .noneMatch(file -> file.toString().replace('\\', '/').matches(CODE_OF_A_RING));
  }

  private static boolean linksAtRunTime(Path file) {
    String bytes = Files.isDirectory(file) ? "" : contentOf(file.toFile(), ISO_8859_1);
    return bytes.contains("LambdaMetafactory") || bytes.contains("StringConcatFactory");
  }

  public static void main(String[] args) {
    RingQueue<Integer> ring = args[0].equals("spsc") ? RingQueue.spsc(4) : RingQueue.lockFree(4);
    ring.addAll(List.of(1, 2));
    System.out.println("filled");
    ring.remove(1);
    System.out.println(ring);
  }
}
