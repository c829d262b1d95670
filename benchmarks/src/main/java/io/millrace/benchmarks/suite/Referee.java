package io.millrace.benchmarks.suite;

import io.millrace.benchmarks.suite.Measured.Match;
import io.millrace.benchmarks.suite.Measured.Pair;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The method: decides which forks a case gets, and in what order.
 *
 * <p>A scouting pass gives each candidate one short fork, to find the best peer and each side's
 * best setting. Those forks enter no ratio, because the winner of a noisy contest was probably
 * lucky. Then the two chosen run in pairs of forks, back to back, so that both meet the machine in
 * the same state. They take turns to go first, so that a drift favours neither. No fork is repeated
 * or dropped.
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
    List<Fork> scouts = new ArrayList<>();
    for (Contender contender : work.scouted()) {
      scouts.add(forker.fork(work, contender, plan.scouting().scaledFor(work)));
    }
    List<Case.Comparison> mostProminentFirst =
        work.comparisons.stream().sorted(Comparator.comparing(Case.Comparison::rank)).toList();
    List<Match> matches = new ArrayList<>();
    for (Case.Comparison comparison : mostProminentFirst) {
      Contender ours = best(work, List.of(comparison.ours()), scouts);
      Contender peer = best(work, comparison.peers(), scouts);
      if (matches.stream()
          .noneMatch(done -> done.ours().equals(ours) && done.peer().equals(peer))) {
        List<Pair> pairs = pairs(work, ours, peer, plan.pairs(comparison.rank()));
        matches.add(new Match(comparison.rank(), comparison.peers().size(), pairs));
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
        scouts,
        matches);
  }

  private static Contender best(Case work, List<String> queues, List<Fork> scouts) {
    List<Contender> candidates = work.contenders(queues);
    Metric metric = work.metrics.get(0);
    Comparator<Fork> rising = Comparator.comparingDouble(scout -> scout.figure(metric));
    return scouts.stream()
        .filter(scout -> candidates.contains(scout.contender()) && scout.has(metric))
        .max(metric == Metric.SPEED ? rising : rising.reversed())
        .map(Fork::contender)
        .orElse(candidates.get(0));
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
