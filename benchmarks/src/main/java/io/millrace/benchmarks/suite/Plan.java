package io.millrace.benchmarks.suite;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * How many forks a run spends, and how long each lasts.
 *
 * @param withExtras whether it includes the cases marked {@link Case#extra} unasked
 * @param finalists how many of the best scouts run again for a headline row
 */
record Plan(
    boolean withExtras,
    int finalists,
    int headlinePairs,
    int lesserPairs,
    Timing scouting,
    Timing paired) {
  /** A scout that overruns is far too slow to be the best, so it gets little grace. */
  private static final Timing SHORT = new Timing(1, 1_000, 200, 5_000);

  static final Plan QUICK = new Plan(false, 0, 1, 1, SHORT, new Timing(1, 1_000, 200, 60_000));
  static final Plan FULL = new Plan(true, 3, 5, 3, SHORT, new Timing(3, 1_000, 500, 60_000));

  /**
   * What a fork costs beyond its timing: starting a JVM, touching its heap, and finishing the
   * rounds under way.
   */
  private static final long OVERHEAD_MILLIS = 900;

  /**
   * The times of one fork.
   *
   * @param warmUpMillis the length of each warm-up iteration
   * @param graceMillis how long it may overrun before it is stopped
   */
  record Timing(int warmUps, long warmUpMillis, long measureMillis, long graceMillis) {
    Timing scaledFor(Case work) {
      return new Timing(
          work.isCold ? 0 : warmUps,
          warmUpMillis,
          measureMillis * work.stretch,
          graceMillis * work.stretch);
    }

    long limitMillis() {
      return warmUps * warmUpMillis + measureMillis + graceMillis;
    }

    private long expectedMillis() {
      return warmUps * warmUpMillis + measureMillis + OVERHEAD_MILLIS;
    }
  }

  /** The cases that it runs when none are picked by title. */
  List<Case> usual(List<Case> suite) {
    return suite.stream()
        .filter(work -> !work.isOnRequest && (withExtras || !work.isExtra))
        .toList();
  }

  int pairs(Case.Rank rank) {
    return rank == Case.Rank.HEADLINE ? headlinePairs : lesserPairs;
  }

  int finalists(Case.Rank rank, int candidates) {
    return rank == Case.Rank.HEADLINE && candidates > 1 ? Math.min(finalists, candidates) : 0;
  }

  /**
   * Unless a peer fails, at most this many: two comparisons that pick the same peer share their
   * pairs.
   */
  int forks(List<Case> cases) {
    return cases.stream().mapToInt(work -> work.scouted().size() + longForks(work)).sum();
  }

  Duration estimate(List<Case> cases) {
    long millis = 0;
    for (Case work : cases) {
      millis += work.scouted().size() * scouting.scaledFor(work).expectedMillis();
      millis += longForks(work) * paired.scaledFor(work).expectedMillis();
    }
    return Duration.ofMillis(millis);
  }

  private int longForks(Case work) {
    Map<String, Integer> passes = new HashMap<>();
    int forks = 0;
    for (Case.Comparison comparison : work.comparisons) {
      Case.Rank rank = comparison.rank();
      forks += finalists(rank, work.contenders(List.of(comparison.ours())).size());
      forks += finalists(rank, work.contenders(comparison.peers()).size());
      forks += pairs(rank);
      passes.merge(comparison.ours(), pairs(rank), Math::max);
    }
    return forks + passes.values().stream().mapToInt(Integer::intValue).sum();
  }
}
