package io.millrace.benchmarks.suite;

import static java.util.Objects.requireNonNull;

import io.millrace.benchmarks.suite.Measured.Match;
import io.millrace.benchmarks.suite.Measured.Pair;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The method: decides which forks a case gets, and in what order.
 *
 * <p>{@link Scouting} finds the best peer and each side's best setting. Its forks enter no ratio,
 * because the winner of a noisy contest was probably lucky. Then come the passes. In each, our
 * queue and every chosen peer get one fork, back to back, so that all meet the machine in much the
 * same state. They take turns to go first, so that a drift favours none. No fork is repeated or
 * dropped: if the peer fails, its row stays without a ratio, and the next best peer gets a row of
 * its own.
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
    Map<Contender, List<Rival>> rivals = new LinkedHashMap<>();
    work.comparisons.stream()
        .sorted(Comparator.comparing(Case.Comparison::rank))
        .forEach(
            comparison -> {
              Case.Rank rank = comparison.rank();
              Contender ours = scouting.bestFirst(List.of(comparison.ours()), rank).get(0);
              List<Contender> ranking = scouting.bestFirst(comparison.peers(), rank);
              rivals
                  .computeIfAbsent(ours, none -> new ArrayList<>())
                  .add(new Rival(rank, ranking, comparison.peers().size()));
            });
    List<Match> matches = new ArrayList<>();
    rivals.forEach(
        (ours, chosen) -> {
          matches.addAll(passes(work, ours, chosen));
          matches.addAll(passes(work, ours, chosen.stream().flatMap(Rival::replacement).toList()));
        });
    return new Measured(
        work.title,
        work.label,
        work.benchmark,
        work.params,
        work.messages,
        work.jvm,
        work.jvmFlags,
        work.isCold,
        work.stretch,
        work.metrics,
        plan,
        scouting.scouts,
        scouting.finalists,
        matches);
  }

  /** A peer that several comparisons have chosen runs only for the first of them. */
  private List<Match> passes(Case work, Contender ours, List<Rival> chosen) {
    Map<Contender, Rival> rivals = new LinkedHashMap<>();
    chosen.forEach(rival -> rivals.putIfAbsent(rival.ranking.get(0), rival));
    for (int pass = 0; ; pass++) {
      List<Contender> peers =
          rivals.keySet().stream()
              .filter(peer -> requireNonNull(rivals.get(peer)).needsPair())
              .toList();
      if (peers.isEmpty()) {
        return rivals.values().stream().map(Rival::match).toList();
      }
      List<Contender> order = new ArrayList<>(peers);
      order.add(0, ours);
      Collections.rotate(order, -pass);
      List<Fork> forks =
          order.stream()
              .map(each -> forker.fork(work, each, plan.paired().scaledFor(work)))
              .toList();
      int ourTurn = order.indexOf(ours);
      for (Contender peer : peers) {
        int turn = order.indexOf(peer);
        requireNonNull(rivals.get(peer))
            .pairs
            .add(new Pair(ourTurn < turn, forks.get(ourTurn), forks.get(turn)));
      }
    }
  }

  /** The best of a comparison's peers, which is the first of its ranking, and its pairs so far. */
  private final class Rival {
    final Case.Rank rank;
    final List<Contender> ranking;
    final int queues;
    final List<Pair> pairs = new ArrayList<>();

    Rival(Case.Rank rank, List<Contender> ranking, int queues) {
      this.rank = rank;
      this.ranking = ranking;
      this.queues = queues;
    }

    /** After a failure the row can have no ratio. */
    boolean needsPair() {
      return pairs.size() < plan.pairs(rank)
          && pairs.stream().flatMap(Pair::forks).allMatch(fork -> fork.failure() == null);
    }

    Match match() {
      return new Match(rank, queues, pairs);
    }

    /** Gives the next best queue, if this one has failed. */
    Stream<Rival> replacement() {
      boolean failed = pairs.stream().anyMatch(pair -> pair.peer().failure() != null);
      String queue = ranking.get(0).queue();
      List<Contender> rest = ranking.stream().filter(peer -> !peer.queue().equals(queue)).toList();
      return failed && !rest.isEmpty()
          ? Stream.of(new Rival(rank, rest, queues - 1))
          : Stream.empty();
    }
  }
}
