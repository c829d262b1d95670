package io.millrace.benchmarks.suite;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;

/**
 * A kind of work in which we can be slower than a peer.
 *
 * @param titles matches the titles of the cases of this kind
 */
record Loss(String titles, String label, String whoNotices) {
  static final List<Loss> KINDS =
      List.of(
          new Loss(
              "Log4j.*",
              "Log4j's `AsyncAppender`",
              "Heavy loggers. Formatting costs far more than queueing, and a consumer that only polls never has to be woken."),
          new Loss(
              "round trip over.*",
              "Request and reply on an idle machine",
              "Those who can let two threads spin for ever."),
          new Loss(
              "round trips on virtual.*",
              "Request and reply among 200 virtual threads",
              "Programs that do little but pass single messages between virtual threads."),
          new Loss(
              "one producer dealing.*",
              "One producer feeding eight queues",
              "Programs with more busy consumers than cores. The peer yields instead of parking, which is slow on a busy machine."),
          new Loss(
              "put/take.*capacity 16",
              "Two threads and a capacity of 16",
              "Those who can let two threads spin for ever. Our threads often have to wait at so small a capacity."),
          new Loss(
              "offer, poll, put and take, one thread",
              "One thread that both inserts and removes",
              "Code that uses a queue as a buffer within one thread. With no other thread, the JDK's lock costs very little."),
          new Loss(
              "make an empty queue.*",
              "Making a small queue",
              "Code that makes a queue for each request. A ring takes five times the memory, much of it to keep producers and consumers apart."),
          new Loss(
              "(remove .* by equals|look for an absent).*",
              "`contains`, and `remove(Object)` of the oldest element",
              "Code that searches often. A ring runs your `equals` without holding up other threads, and must stop them afterwards to remove what it found."),
          new Loss(
              "poll an empty queue",
              "Polling an empty queue",
              "Loops that do nothing else. The difference is about 4 ns a call, or more once the ring has had a removal from the middle."),
          new Loss(
              "offer/poll.*",
              "Retrying `offer` and `poll` on an array ring",
              "Code that gives each thread a core and never blocks. The peers check neither for a close nor for a parked thread."),
          new Loss(
              "forEach.*",
              "A deque's `forEach`",
              "Code that walks a queue often. Ours copies first, so that your action runs without the lock."),
          new Loss(
              "expiring .*",
              "`ExpiringQueue`, worst on one thread",
              "Those who move millions of elements a second. Each call reads the clock, which takes longer than the rest of the call."),
          new Loss(
              "priority poll and offer.*",
              "A priority queue that stays the same size",
              "Few. The difference is about 10 ns for a poll and an insert together."),
          new Loss(
              "priority fill.*",
              "Filling a priority queue that is never polled",
              "Algorithms that insert far more elements than they poll. Ours sorts them all on the way in."),
          new Loss(
              "priority (toArray|contains).*",
              "Copying or searching a priority queue",
              "Code that often calls `toArray`, `contains` or `remove(Object)`. Ours walks a tree, and the JDK's one array."),
          new Loss(
              "(fair|merging) put/take.*",
              "Queues by key, worst for `MergingQueue` with 100,000 keys",
              "Those who insert millions of elements a second. Our table of keys shrinks as the queue empties and must grow again, while the map keeps its memory."),
          new Loss(
              "select, one reader.*",
              "A select over four full rings",
              "Those who can spare a thread for each queue, which then moves elements in batches."),
          new Loss(
              "multicast, .*",
              "`multicast` at a capacity of 16",
              "Producers that outrun their subscribers. An insert waits until all have room, so choose a larger capacity."),
          new Loss(
              "(.*work on each message|evicting insert.*|.*sleeping calls.*|select round trip.*)",
              "Work in which we are about level",
              "Nobody. The difference is a few percent at most."));

  /**
   * Returns the kinds that have a row whose median speed is below its peer's, each with the lowest.
   * Such a row of no known kind is a kind of its own, so that no loss can be left out.
   */
  static Map<Loss, Row> worstOfEachKind(Results results) {
    Map<Loss, Row> worst = new LinkedHashMap<>();
    results
        .rows()
        .filter(row -> row.metric() == Metric.SPEED && row.hasRatio() && row.ratio().median() < 1)
        .filter(row -> !row.match().peer().queue().startsWith(Contender.OURS))
        .forEach(
            row ->
                worst.merge(
                    kindOf(row),
                    row,
                    BinaryOperator.minBy(
                        Comparator.comparingDouble(each -> each.ratio().median()))));
    return worst;
  }

  private static Loss kindOf(Row row) {
    return KINDS.stream()
        .filter(kind -> row.title().matches(kind.titles))
        .findFirst()
        .orElse(new Loss(row.title(), row.title(), ""));
  }
}
