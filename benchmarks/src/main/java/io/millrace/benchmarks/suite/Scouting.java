package io.millrace.benchmarks.suite;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Ranks the contenders of one case. Each gets one short fork. Noise or a slow start can hide the
 * best in so short a time, and any wrong choice of peer flatters us, so for a headline row the
 * leaders meet again in a final, at full length.
 */
final class Scouting {
  final List<Fork> scouts = new ArrayList<>();
  final List<Fork> finalists = new ArrayList<>();

  private final Map<List<String>, List<Contender>> rankings = new HashMap<>();
  private final Case work;
  private final Plan plan;
  private final Referee.Forker forker;

  /** Runs the short forks. */
  Scouting(Case work, Plan plan, Referee.Forker forker) {
    this.work = work;
    this.plan = plan;
    this.forker = forker;
    for (Contender contender : work.scouted()) {
      scouts.add(forker.fork(work, contender, plan.scouting().scaledFor(work)));
    }
  }

  /** Never empty. The same queues keep the ranking that they got first. */
  List<Contender> bestFirst(List<String> queues, Case.Rank rank) {
    return rankings.computeIfAbsent(queues, unranked -> rank(work.contenders(queues), rank));
  }

  private List<Contender> rank(List<Contender> candidates, Case.Rank rank) {
    List<Contender> scouted =
        byFigure(scouts.stream().filter(scout -> candidates.contains(scout.contender())));
    if (scouted.isEmpty()) {
      return candidates;
    }
    List<Fork> rerun = new ArrayList<>();
    for (Contender leader : scouted.subList(0, plan.finalists(rank, scouted.size()))) {
      rerun.add(forker.fork(work, leader, plan.paired().scaledFor(work)));
    }
    finalists.addAll(rerun);
    return Stream.concat(byFigure(rerun.stream()).stream(), scouted.stream()).distinct().toList();
  }

  /** The best first, and without those that gave no figure. */
  private List<Contender> byFigure(Stream<Fork> forks) {
    Metric metric = work.metrics.get(0);
    Comparator<Fork> rising = Comparator.comparingDouble(fork -> fork.figure(metric));
    return forks
        .filter(fork -> fork.has(metric))
        .sorted(metric == Metric.SPEED ? rising.reversed() : rising)
        .map(Fork::contender)
        .toList();
  }
}
