package io.millrace.benchmarks.suite;

import static io.millrace.benchmarks.suite.Cases.plural;

import java.util.ArrayList;
import java.util.List;

/** The rows about {@code Broadcast}, written as in {@link Cases}. */
final class BroadcastCases {
  private static final String OURS = "broadcast";

  private static final List<String> PUBLISHER =
      List.of("SubmissionPublisher-forkJoin", "SubmissionPublisher-threads");

  /** Those whose subscribers sleep when there is nothing to read, as ours do. */
  private static final List<String> SLEEPING =
      Peers.with(PUBLISHER, "lmax-blocking", "lmax-blocking-plain");

  private BroadcastCases() {}

  /** {@code scale} multiplies the thread counts above one. */
  static List<Case> atScale(int scale) {
    List<Case> cases = new ArrayList<>(withThreads(scale));
    for (int subscribers : new int[] {2, 50, 1_000}) {
      for (int capacity : new int[] {16, 1_024}) {
        cases.add(
            multicast("", "FanOut.messages", subscribers, capacity)
                .messages(Math.max(2_048, 200_000 / subscribers)));
        cases.add(
            multicast(" latency", "FanOutLatency.round", subscribers, capacity)
                .judgedBy(Metric.MEDIAN_LATENCY));
      }
    }
    return cases;
  }

  private static List<Case> withThreads(int scale) {
    return List.of(
        fanOut(1, 1).extra(),
        fanOut(1, 2 * scale).extra(),
        fanOut(1, 8 * scale).extra(),
        fanOut(1, 50 * scale).messages(64_000).extra(),
        fanOut(3 * scale, 3 * scale).extra(),
        Case.of(
                "broadcast round trip beside " + 8 * scale + " busy threads",
                "BroadcastRoundTrip.trips",
                "busy=" + 8 * scale)
            .warmUp(4)
            .longer(2)
            .extra()
            .compare(OURS, Peers.ARRAY_QUEUE),
        // The process's CPU clock is too coarse for a ratio of two figures near zero.
        Case.of("broadcast, 100 idle subscribers for a second", "IdleSubscribers.oneSecond")
            .warmUp(4)
            .longer(4)
            .extra()
            .judgedBy(Metric.CPU)
            .also("millrace-broadcast", "lmax-blocking", "lmax-yielding"));
  }

  private static Case multicast(String what, String benchmark, int subscribers, int capacity) {
    String title =
        "multicast%s, %s subscribers, capacity %s"
            .formatted(what, Numbers.grouped(subscribers), Numbers.grouped(capacity));
    return Case.of(title, benchmark, "subscribers=" + subscribers, "capacity=" + capacity)
        .warmUp(4)
        .onRequest()
        .compare("multicast", List.of("SubmissionPublisher-forkJoin"));
  }

  private static Case fanOut(int producers, int subscribers) {
    String title =
        "broadcast, " + plural(producers, "producer") + ", " + plural(subscribers, "subscriber");
    return Case.of(title, "FanOut.messages", "producers=" + producers, "subscribers=" + subscribers)
        .messages(256_000)
        .warmUp(4)
        .compare(OURS, SLEEPING)
        .compare(OURS, PUBLISHER)
        .compare(OURS, List.of("lmax-yielding"))
        .also("millrace-broadcast-batches");
  }
}
