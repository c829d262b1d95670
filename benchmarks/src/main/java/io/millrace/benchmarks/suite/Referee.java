package io.millrace.benchmarks.suite;

import io.millrace.benchmarks.suite.Measured.Match;
import io.millrace.benchmarks.suite.Measured.Pair;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The method: decides which forks a case gets, and in what order.
 *
 * <p>{@link Scouting} finds the best peer and each side's best setting. Its forks enter no ratio,
 * because the winner of a noisy contest was probably lucky. Then the two chosen run in pairs of
 * forks, back to back, so that both meet the machine in the same state. They take turns to go
 * first, so that a drift favours neither. No fork is repeated or dropped: if the peer fails, its
 * row stays without a ratio, and the next best peer gets a row of its own.
 */
final class Referee {
  /** Runs one fork. */
  interface Forker {
    Fork fork(Case work, Contender contender, Plan.Timing timing);

    /** Whether there is a JVM of the kind that the case needs. */
    default boolean canRun(Case work) {
      return true;
    }
  }

  private final Plan plan;
  private final Forker forker;

  Referee(Plan plan, Forker forker) {
    this.plan = plan;
    this.forker = forker;
  }

  Measured measure(Case work) {
    Scouting scouting = new Scouting(work, plan, forker);
    List<Case.Comparison> mostProminentFirst =
        work.comparisons.stream().sorted(Comparator.comparing(Case.Comparison::rank)).toList();
    List<Match> matches = new ArrayList<>();
    for (Case.Comparison comparison : mostProminentFirst) {
      Case.Rank rank = comparison.rank();
      Contender ours = scouting.bestFirst(List.of(comparison.ours()), rank).get(0);
      List<Contender> peers = scouting.bestFirst(comparison.peers(), rank);
      int queues = comparison.peers().size();
      Match match = match(work, rank, ours, peers.get(0), queues, matches);
      if (match.pairs().stream().anyMatch(pair -> pair.peer().failure() != null)) {
        peers.stream()
            .filter(peer -> !peer.queue().equals(match.peer().queue()))
            .findFirst()
            .ifPresent(runnerUp -> match(work, rank, ours, runnerUp, queues - 1, matches));
      }
    }
    return new Measured(
        work.title,
        work.benchmark,
        work.params,
        work.messages,
        work.jvm,
        work.jvmFlags,
        work.warmUp,
        work.stretch,
        work.metrics,
        plan,
        scouting.scouts,
        scouting.finalists,
        matches);
  }

  /** Pairs the two and adds that to {@code matches}, unless they have met already. */
  private Match match(
      Case work, Case.Rank rank, Contender ours, Contender peer, int queues, List<Match> matches) {
    for (Match done : matches) {
      if (done.ours().equals(ours) && done.peer().equals(peer)) {
        return done;
      }
    }
    Match match = new Match(rank, queues, pairs(work, ours, peer, plan.pairs(rank)));
    matches.add(match);
    return match;
  }

  private List<Pair> pairs(Case work, Contender ours, Contender peer, int count) {
    Plan.Timing timing = plan.paired().scaledFor(work);
    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      boolean oursFirst = i % 2 == 0;
      Fork first = forker.fork(work, oursFirst ? ours : peer, timing);
      Fork second = forker.fork(work, oursFirst ? peer : ours, timing);
      pairs.add(oursFirst ? new Pair(true, first, second) : new Pair(false, second, first));
      if (first.failure() != null || second.failure() != null) {
        break; // The row can have no ratio now.
      }
    }
    return pairs;
  }
}
