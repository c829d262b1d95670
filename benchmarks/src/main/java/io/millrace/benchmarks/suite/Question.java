package io.millrace.benchmarks.suite;

import io.millrace.benchmarks.suite.Measured.Match;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What one chart answers, and the rows that answer it.
 *
 * @param name the end of its file's name
 */
record Question(String name, String title, List<Pick> picks) {
  private static final String THREADS = "(\\d+ producers?, \\d+ \\w+)";
  private static final Predicate<Match> JDK = peerNamed("(Array|Linked|Priority)Blocking\\w+");

  static final List<Question> ALL =
      List.of(
          new Question(
              "swap",
              "What does lockFree gain over the JDK's queues?",
              List.of(
                  ring("put/take, " + THREADS, "$1", JDK),
                  ring("put/take, .*, work on each message", "With work on each message", JDK),
                  ring("ThreadPoolExecutor, .*, no bound", "A thread pool with tiny tasks", JDK),
                  ring("round trip over two queues", "Request and reply", JDK),
                  ring("round trip (beside .*)", "Request and reply, $1", JDK),
                  ring(
                      "round trips on virtual threads, 100 pairs.*",
                      "Request and reply, 200 virtual threads",
                      JDK),
                  ring("offer, poll, put and take, one thread", "One thread alone", JDK))),
          new Question(
              "hard",
              "Does lockFree keep its lead in hard conditions?",
              List.of(
                  ring("put/take, (\\d{2,} producers, \\d+ consumers)", "$1", Question::bestPeer),
                  ring("put/take, (.*), virtual threads", "$1, all virtual", Question::bestPeer),
                  ring("put/take, .*, capacity 16", "A capacity of 16", Question::bestPeer),
                  ring("put/take, .*, pinned to one CPU", "Only one core", Question::bestPeer),
                  ring(
                      "one producer dealing.*",
                      "One producer dealing to eight queues",
                      Question::bestPeer))),
          new Question(
              "locking",
              "How fast are the queues with a lock?",
              List.of(
                  new Pick("deque", "put/take, " + THREADS, "Deque, $1", JDK),
                  new Pick(
                      "weighted",
                      "put/take by weight, " + THREADS,
                      "By weight, $1",
                      Question::anyPeer),
                  new Pick("expiring", "expiring put/take, " + THREADS, "Expiring, $1", JDK),
                  new Pick(
                      "deque",
                      "evicting insert, one thread",
                      "Evicting deque, one thread alone",
                      Question::anyPeer),
                  new Pick("expiring", "expiring offer.*", "Expiring, one thread alone", JDK),
                  new Pick(
                      "priority",
                      "priority poll and offer, size 1,000",
                      "Priority, removing and inserting",
                      JDK),
                  new Pick(
                      "priority", "priority fill and clear.*", "Priority, only inserting", JDK),
                  new Pick(
                      "fair",
                      "fair put/take, (.*?)(, \\d+ consumers)?",
                      "Fair, $1",
                      Question::anyPeer),
                  new Pick(
                      "merging",
                      "merging put/take, (.*?)(, \\d+ consumers)?",
                      "Merging, $1",
                      Question::anyPeer))),
          new Question(
              "select",
              "How fast is a select?",
              List.of(
                  new Pick(
                      "inTurn",
                      "select, one reader.*",
                      "One reader of four busy queues",
                      Question::anyPeer),
                  new Pick("inTurn", "select round trip (.*)", "Request and reply, $1", JDK))),
          new Question(
              "broadcast",
              "How fast is a broadcast?",
              List.of(
                  new Pick(
                      "broadcast",
                      "broadcast, 1 producer, (.*)",
                      "$1, a thread each",
                      Question::anyPeer),
                  new Pick("multicast", "multicast, (.*)", "Multicast, $1", Question::anyPeer),
                  new Pick(
                      "broadcast", "broadcast round trip (.*)", "Request and reply, $1", JDK))),
          new Question(
              "pipelines",
              "Is a pipeline as fast as threads wired by hand?",
              List.of(
                  new Pick(
                      "pipeline", "pipeline, (\\w+) stages", "Three $1 stages", Question::anyPeer),
                  new Pick(
                      "pipeline",
                      "pipeline, ordered map (.*)",
                      "An ordered map $1",
                      Question::anyPeer),
                  new Pick(
                      "pipeline", "pipeline, (.* sleeping calls .*)", "$1", Question::anyPeer))));

  /**
   * Picks the comparisons of one of our queues in the cases whose titles match.
   *
   * @param label what the chart calls each, which may use the groups of {@code titles}
   */
  record Pick(String ours, String titles, String label, Predicate<Match> peer) {
    Stream<RatioChart.Line> linesOf(Results results) {
      return results
          .rows()
          .filter(row -> row.metric() == Metric.SPEED && row.hasRatio())
          .filter(row -> row.title().matches(titles) && row.match().ours().name().equals(ours))
          .filter(row -> peer.test(row.match()))
          .map(
              row -> new RatioChart.Line(row.title().replaceFirst("^" + titles + "$", label), row));
    }
  }

  String chartOf(Results results) {
    return RatioChart.of(
        title, results.machine(), picks.stream().flatMap(pick -> pick.linesOf(results)).toList());
  }

  private static Pick ring(String titles, String label, Predicate<Match> peer) {
    return new Pick(Cases.RECOMMENDED, titles, label, peer);
  }

  private static boolean bestPeer(Match match) {
    return match.peers() > 1;
  }

  private static boolean anyPeer(Match match) {
    return true;
  }

  private static Predicate<Match> peerNamed(String names) {
    return match -> match.peer().name().matches(names);
  }
}
