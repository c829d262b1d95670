package io.millrace.benchmarks.suite;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import io.millrace.benchmarks.harness.Queues;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.BenchmarkListEntry;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.VerboseMode;

class CasesTest {
  private final List<Case> cases = Cases.forCores(2);

  @Test
  void thePlannedForksFitTheTimeThatTheDocsGive() {
    assertThat(Plan.QUICK.estimate(Plan.QUICK.usual(cases))).isLessThan(Duration.ofMinutes(6));
    assertThat(Plan.FULL.estimate(Plan.FULL.usual(cases))).isLessThan(Duration.ofMinutes(50));
  }

  @Test
  void titlesAreDistinctOnAnyMachine() {
    for (int cores : new int[] {1, 2, 16, 64}) {
      assertThat(Cases.forCores(cores)).extracting(work -> work.title).doesNotHaveDuplicates();
    }
  }

  @Test
  void aTitleMatchesInItsShortFormToo() {
    assertThat(cases)
        .filteredOn(work -> work.matches(Pattern.compile("put/take (4P1C|1P1C, capacity 16)")))
        .extracting(work -> work.title)
        .containsExactly(
            "put/take, 4 producers, 1 consumer", "put/take, 1 producer, 1 consumer, capacity 16");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "batches of 64, 1P1C",
        "put/take 1P1C, shared token",
        "put/take 4P4C, newer JDK",
        "offer/poll 1P1C, shared token",
        "heap poll and offer, size 1,000,000",
        "^heap contains, size 1,000$",
        "heap fill and drain",
        "3,000 messages a second",
        "200,000 messages a second"
      })
  void aTitleOfTheFirstReleaseStillPicksItsCase(String title) {
    assertThat(cases).filteredOn(work -> work.matches(Pattern.compile(title))).hasSize(1);
  }

  @Test
  void aCaseOnRequestIsNeitherRunNorMissedUnasked() {
    List<Case> suite = List.of(Case.of("work", "A.b").onRequest());
    assertThat(Plan.FULL.usual(suite)).isEmpty();
    assertThat(Report.gaps(Results.empty("here"), suite)).isEmpty();
  }

  @Test
  void everyOfferPollPeerFillsAndEmptiesInOrder() {
    for (String name : Iterables.concat(Peers.ONE_TO_ONE, Peers.MANY_TO_ONE, Peers.MANY_TO_MANY)) {
      Queue<Integer> queue = Queues.any(name, 16);
      List<Integer> accepted = IntStream.range(0, 100).filter(queue::offer).boxed().toList();
      assertThat(accepted).as(name).hasSize(16);
      assertThat(Stream.generate(queue::poll).takeWhile(Objects::nonNull).toList())
          .as(name)
          .isEqualTo(accepted);
    }
  }

  /** JMH ignores a parameter that it does not know, so a slip would measure the wrong thing. */
  @Test
  void everyCaseNamesOneBenchmarkAndOnlyItsParameters() {
    var benchmarks =
        BenchmarkList.defaultList()
            .getAll(
                OutputFormatFactory.createFormatInstance(System.out, VerboseMode.SILENT),
                List.of());
    for (Case work : cases) {
      List<BenchmarkListEntry> named =
          benchmarks.stream()
              .filter(each -> each.getUsername().endsWith("." + work.benchmark))
              .toList();
      assertThat(named).as(work.title).hasSize(1);
      Map<String, String[]> declared = named.get(0).getParams().orElse(Map.of());
      assertThat(work.params.keySet()).as(work.title).isSubsetOf(declared.keySet());
      for (Contender contender : work.scouted()) {
        assertThat(contender.settings().keySet()).as(work.title).isSubsetOf(declared.keySet());
      }
      if (!work.comparisons.isEmpty()) {
        assertThat(declared).as(work.title).containsKey("queue");
      }
    }
  }
}
