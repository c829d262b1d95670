package io.millrace.benchmarks.suite;

import static io.millrace.benchmarks.suite.Cases.plural;

import java.util.ArrayList;
import java.util.List;

/** The rows about selects and broadcasts, and those about latency, written as in {@link Cases}. */
final class RoutingCases {
  private static final List<String> POOLED_PUBLISHER = List.of("SubmissionPublisher-forkJoin");
  private static final List<String> PUBLISHER =
      Peers.with(POOLED_PUBLISHER, "SubmissionPublisher-threads");

  private RoutingCases() {}

  /** {@code scale} multiplies the thread counts above one. */
  static List<Case> atScale(int scale) {
    List<Case> cases = new ArrayList<>();
    cases.add(
        Case.of("select, one reader of four busy queues", "Merging.messages")
            .compare("inTurn", Peers.FORWARDING)
            .compare("inTurn", List.of("forwarding-millrace-lockFree")));
    cases.add(besideBusyThreads("select", "MergedRoundTrip.trips", "inTurn", scale));
    for (int subscribers : new int[] {2, 8, 50}) {
      cases.add(fanOut(subscribers * scale));
    }
    cases.add(besideBusyThreads("broadcast", "BroadcastRoundTrip.trips", "broadcast", scale));
    for (int subscribers : new int[] {2, 50, 1_000}) {
      for (int capacity : new int[] {16, 1_024}) {
        cases.add(
            multicast("", "FanOut.messages", subscribers, capacity)
                .messages(Math.max(2_048, 200_000 / subscribers))
                .extra());
        // At this rate every subscriber is idle between messages, so the capacity hardly matters.
        cases.add(
            multicast(" latency", "Latency.tenthOfASecond", subscribers, capacity)
                .with("perSecond=1000")
                .judgedBy(Metric.MEDIAN_LATENCY)
                .onRequest());
      }
    }
    addLatencies(cases, "broadcast latency, 2 subscribers", 2, "broadcast", PUBLISHER);
    addLatencies(
        cases, "select latency, 4 queues", 1, "inTurn", List.of("forwarding-ArrayBlockingQueue"));
    addLatencies(
        cases, "pipeline latency, 3 stages", 1, "pipeline", List.of("ArrayBlockingQueue-stages"));
    return cases;
  }

  private static void addLatencies(
      List<Case> cases, String work, int subscribers, String ours, List<String> peers) {
    for (int rate : new int[] {1_000, 100_000, 1_000_000}) {
      cases.add(
          Case.of(work + ", " + Numbers.grouped(rate) + "/s", "Latency.tenthOfASecond")
              .with("perSecond=" + rate, "subscribers=" + subscribers)
              .longer(rate == 1_000 ? 2 : 1)
              .extra()
              .judgedBy(Metric.MEDIAN_LATENCY, Metric.TAIL_LATENCY)
              .compare(ours, peers));
    }
  }

  private static Case besideBusyThreads(String work, String benchmark, String ours, int scale) {
    return Case.of(work + " round trip beside " + 8 * scale + " busy threads", benchmark)
        .with("busy=" + 8 * scale)
        .longer(2)
        .extra()
        .compare(ours, Peers.ARRAY_QUEUE);
  }

  private static Case multicast(String what, String benchmark, int subscribers, int capacity) {
    String title =
        "multicast%s, %s subscribers, capacity %s"
            .formatted(what, Numbers.grouped(subscribers), Numbers.grouped(capacity));
    return Case.of(title, benchmark, "subscribers=" + subscribers, "capacity=" + capacity)
        .compare("multicast", POOLED_PUBLISHER);
  }

  /** The Disruptor's subscribers here sleep when there is nothing to read, as ours do. */
  private static Case fanOut(int subscribers) {
    String title = "broadcast, 1 producer, " + plural(subscribers, "subscriber");
    return Case.of(title, "FanOut.messages", "subscribers=" + subscribers)
        .messages(subscribers < 50 ? 256_000 : 64_000)
        .extra()
        .compare("broadcast", PUBLISHER)
        .compare("broadcast", List.of("lmax-blocking", "lmax-blocking-plain"));
  }
}
