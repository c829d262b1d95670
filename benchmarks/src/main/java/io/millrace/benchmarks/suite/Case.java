package io.millrace.benchmarks.suite;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One piece of work, and the queues that do it. {@link Cases} describes each in one chain of calls,
 * after which it does not change.
 */
final class Case {
  /** Where the forks run. */
  enum Jvm {
    THIS,
    ONE_CPU,
    NEWER,
    /** The newer one, if it is JDK 25 or later. */
    JDK_25
  }

  /** How prominent a comparison is. A headline is in the README, and gets the most passes. */
  enum Rank {
    HEADLINE,
    LESSER
  }

  /** One of our queues against the best of some peers. */
  record Comparison(Rank rank, String ours, List<String> peers) {}

  final String title;

  /** The class and the method, as in {@code "PutTake.single"}. */
  final String benchmark;

  /** JMH parameters, apart from the contender's. */
  final Map<String, String> params = new TreeMap<>();

  final List<Comparison> comparisons = new ArrayList<>();
  private final List<String> bystanders = new ArrayList<>();
  private List<Map<String, String>> settings = List.of(Map.of());

  /** The first one also decides the scouting pass. */
  List<Metric> metrics = List.of(Metric.SPEED);

  Jvm jvm = Jvm.THIS;
  List<String> jvmFlags = List.of();

  /** How many make one invocation, or 0 for the benchmark's own number. */
  int messages;

  /** Whether its forks are measured from their start, with no warm-up. */
  boolean isCold;

  /** What the README calls it, if it is a headline. */
  @Nullable String label;

  /** How many times the plan's time of measurement a fork gets. */
  int stretch = 1;

  boolean isExtra;
  boolean isOnRequest;

  private Case(String title, String benchmark) {
    this.title = title;
    this.benchmark = benchmark;
  }

  /** {@code params} are written as in {@code "producers=4"}. */
  static Case of(String title, String benchmark, String... params) {
    return new Case(title, benchmark).with(params);
  }

  Case with(String... more) {
    for (String param : more) {
      String[] nameAndValue = param.split("=", 2);
      params.put(nameAndValue[0], nameAndValue[1]);
    }
    return this;
  }

  Case messages(int count) {
    messages = count;
    return this;
  }

  Case on(Jvm where, String... flags) {
    jvm = where;
    jvmFlags = List.of(flags);
    return this;
  }

  Case cold() {
    isCold = true;
    return this;
  }

  /**
   * Adds a row to the README, which sets {@code lockFree} against the JDK and the best other peer.
   */
  Case headline(String plainTitle, List<String> jdk, List<String> peers) {
    label = plainTitle;
    List<String> others = peers.stream().filter(peer -> !jdk.contains(peer)).toList();
    return compare(Rank.HEADLINE, Cases.RECOMMENDED, jdk)
        .compare(Rank.HEADLINE, Cases.RECOMMENDED, others);
  }

  /** For work that is noisy, or has long rounds. */
  Case longer(int times) {
    stretch = times;
    return this;
  }

  /** Leaves it out of a quick run, unless that picks it by title. */
  Case extra() {
    isExtra = true;
    return this;
  }

  /** Leaves it out of every run that does not pick it by title. */
  Case onRequest() {
    isOnRequest = true;
    return this;
  }

  Case judgedBy(Metric... wanted) {
    metrics = List.of(wanted);
    return this;
  }

  /** Scouts every queue, ours too, with each of these values, and pairs it at its best. */
  Case tuned(String param, String... values) {
    settings = Stream.of(values).map(value -> Map.of(param, value)).toList();
    return this;
  }

  /** Adds a lesser row. {@code ours} is written without its prefix, as in {@code "mpmc"}. */
  Case compare(String ours, List<String> peers) {
    return compare(Rank.LESSER, ours, peers);
  }

  Case compare(Rank rank, String ours, List<String> peers) {
    comparisons.add(new Comparison(rank, Contender.OURS + ours, peers));
    return this;
  }

  /** Gives these queues a fork in the scouting pass, for the record, and no ratio. */
  Case also(String... queues) {
    bystanders.addAll(List.of(queues));
    return this;
  }

  /**
   * The title also matches in its customary short form, as in "put/take 4P1C", and with "heap" for
   * "priority", as it was released.
   */
  boolean matches(Pattern wanted) {
    String shortTitle = title.replaceFirst("(\\d+) producers?, (\\d+) consumers?", "$1P$2C");
    String releasedTitle = title.replaceFirst("^priority ", "heap ");
    return Stream.of(title, shortTitle, shortTitle.replaceFirst(", (\\d+P)", " $1"), releasedTitle)
        .anyMatch(wanted.asPredicate());
  }

  List<Contender> contenders(List<String> queues) {
    return queues.stream()
        .flatMap(queue -> settings.stream().map(setting -> new Contender(queue, setting)))
        .toList();
  }

  /** Those among whom there is a choice to make, and the bystanders. */
  List<Contender> scouted() {
    Stream<List<Contender>> choices =
        comparisons.stream()
            .flatMap(comparison -> Stream.of(List.of(comparison.ours()), comparison.peers()))
            .map(this::contenders)
            .filter(candidates -> candidates.size() > 1);
    return Stream.concat(choices.flatMap(List::stream), contenders(bystanders).stream())
        .distinct()
        .toList();
  }
}
