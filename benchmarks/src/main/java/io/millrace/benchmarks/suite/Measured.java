package io.millrace.benchmarks.suite;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every fork of one case, with the settings that {@link Case} describes.
 *
 * @param scouts the forks that chose the contenders, and enter no ratio
 * @param finalists the longer forks of the best scouts, which enter none either
 */
record Measured(
    String title,
    @Nullable String label,
    String benchmark,
    Map<String, String> params,
    int messages,
    Case.Jvm jvm,
    List<String> jvmFlags,
    boolean cold,
    int stretch,
    List<Metric> metrics,
    Plan plan,
    List<Fork> scouts,
    List<Fork> finalists,
    List<Match> matches) {

  /**
   * One of our queues against one peer.
   *
   * @param peers how many queues the peer was the best of
   */
  record Match(Case.Rank rank, int peers, List<Pair> pairs) {
    Contender ours() {
      return pairs.get(0).ours().contender();
    }

    Contender peer() {
      return pairs.get(0).peer().contender();
    }
  }

  /** Two forks of one pass. The pairs of other peers in that pass have the same fork of ours. */
  record Pair(boolean oursFirst, Fork ours, Fork peer) {
    Stream<Fork> forks() {
      return Stream.of(ours, peer);
    }
  }

  Stream<Row> rows() {
    return matches.stream()
        .flatMap(match -> metrics.stream().map(metric -> new Row(this, match, metric)));
  }

  Stream<Fork> forks() {
    return Stream.concat(scouts.stream(), longForks());
  }

  /** The failures that cast doubt on the case. A scout that was merely too slow casts none. */
  Stream<String> problems() {
    return Stream.concat(
            scouts.stream().filter(scout -> !Fork.TIMED_OUT.equals(scout.failure())), longForks())
        .filter(fork -> fork.failure() != null)
        .map(fork -> "%s: %s failed: %s".formatted(title, fork.contender().name(), fork.failure()))
        .distinct();
  }

  private Stream<Fork> longForks() {
    return Stream.concat(
        finalists.stream(),
        matches.stream().flatMap(match -> match.pairs().stream()).flatMap(Pair::forks));
  }
}
