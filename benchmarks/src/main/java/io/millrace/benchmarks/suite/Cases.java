package io.millrace.benchmarks.suite;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Everything that the suite measures, with the ratios that we aim for. */
final class Cases {
  private static final String PUT_TAKE = "PutTake.single";
  private static final String OFFER_POLL = "OfferPoll.single";
  private static final String PACED = "Paced.halfASecond";
  private static final double NO_GOAL = 0;
  private static final List<String> ABQ = List.of("ArrayBlockingQueue");
  private static final List<String> LBD = List.of("LinkedBlockingDeque");
  private static final List<String> LMAX =
      List.of("lmax-blocking", "lmax-yielding", "lmax-spinning");

  /** The BlockingQueues that allow any threads. Each of Conversant's settings is a peer. */
  private static final List<String> BLOCKING =
      List.of(
          "ArrayBlockingQueue",
          "LinkedBlockingQueue",
          "LinkedBlockingDeque",
          "conversant-waiting",
          "conversant-blocking",
          "conversant-spinning",
          "conversant-mpmc");

  private static final List<String> BLOCKING_1P1C =
      with(BLOCKING, "conversant-pushpull", "conversant-pushpull-spinning");

  private Cases() {}

  /** Thread counts above one are for two cores, and grow in proportion on a bigger machine. */
  static List<Case> forCores(int cores) {
    int scale = Math.max(1, cores / 2);
    return Stream.of(headline(scale), hardCases(scale), variations(scale), oneThread())
        .flatMap(List::stream)
        .toList();
  }

  private static List<Case> headline(int scale) {
    return List.of(
        putTake("", 1, 1)
            .compare("mpmc", NO_GOAL, ABQ)
            .compare("mpmc", NO_GOAL, BLOCKING_1P1C)
            .compare("mpmc", 4, with(BLOCKING_1P1C, "lmax-blocking"))
            .compare("spsc", NO_GOAL, BLOCKING_1P1C)
            .compare("spsc", 5, with(BLOCKING_1P1C, "lmax-blocking"))
            .compare("deque", 1, with(ABQ, "LinkedBlockingDeque")),
        putTake("", 4 * scale, 4 * scale)
            .compare("mpmc", 3, BLOCKING)
            .compare("lockFree", 1.5, ABQ)
            .compare("deque", 1.2, LBD),
        putTake("", 4 * scale, 1).compare("mpsc", 3, with(BLOCKING, "lmax-blocking")),
        Case.of("offer/poll 1P1C", OFFER_POLL)
            .compare("spsc", 1.2, with(jctools("spsc"), "agrona-spsc"))
            .compare("mpsc", 1.2, with(jctools("mpsc"), "agrona-mpsc"))
            .compare("mpmc", 1.5, jctools("mpmc"))
            .also("agrona-mpmc", "ArrayBlockingQueue"),
        Case.of("batches of 64, 1P1C", "PutTake.batches")
            .compare("spsc", 1, LMAX)
            .compare("mpmc", 1, LMAX),
        Case.of("round trip over two queues", "RoundTrip.trips")
            .compare("mpmc", 8, ABQ)
            .also("conversant-waiting"),
        Case.of(
                "ThreadPoolExecutor, %d submitters, %<d workers".formatted(2 * scale),
                "ExecutorTasks.tasks",
                "producers=" + 2 * scale,
                "consumers=" + 2 * scale)
            .compare("mpmc", 2.5, ABQ),
        Case.of("pipeline, trivial stages", "ThreeStages.messages").compare("pipeline", 3, ABQ),
        Case.of("pipeline, heavy stages", "ThreeStages.messages", "work=4000")
            .messages(20_000)
            .compare("pipeline", 1, ABQ));
  }

  private static List<Case> hardCases(int scale) {
    return List.of(
        Case.of("3,000 messages a second", PACED)
            .compare(new Case.Comparison("millrace-mpmc", ABQ, 1.25, "consumerCpu"))
            .also("millrace-mpmc-park", "millrace-mpmc-spin", "conversant-waiting"),
        Case.of("200,000 messages a second", PACED, "perSecond=200000")
            .also("millrace-mpmc", "ArrayBlockingQueue"),
        putTake("", 32 * scale, 32 * scale).compare("mpmc", 1, ABQ),
        putTake(", capacity 16", 1, 1, "capacity=16").messages(100_000).compare("mpmc", 1, ABQ),
        putTake(", pinned to one CPU", 1, 1).on(Case.Jvm.ONE_CPU).compare("mpmc", 1, ABQ),
        putTake(", virtual threads", 500, 500, "virtual=true")
            .on(Case.Jvm.NEWER)
            .compare("mpmc", 1, ABQ));
  }

  private static List<Case> variations(int scale) {
    return List.of(
        putTake(", capacity 65,536", 1, 1, "capacity=65536").compare("mpmc", NO_GOAL, ABQ),
        putTake(", work on each message", 1, 1, "work=200")
            .messages(200_000)
            .compare("mpmc", NO_GOAL, with(ABQ, "conversant-waiting")),
        putTake(", after running every ring", 1, 1, "mixed=true").compare("mpmc", NO_GOAL, ABQ),
        putTake(", shared token", 1, 1, "token=true").compare("mpmc", NO_GOAL, ABQ),
        Case.of("offer/poll 1P1C, shared token", OFFER_POLL, "token=true")
            .compare("spsc", NO_GOAL, List.of("jctools-spsc", "agrona-spsc")),
        putTake(", newer JDK", 1, 1).on(Case.Jvm.NEWER).compare("mpmc", NO_GOAL, ABQ),
        putTake(", newer JDK", 4 * scale, 4 * scale)
            .on(Case.Jvm.NEWER)
            .compare("mpmc", NO_GOAL, ABQ));
  }

  private static List<Case> oneThread() {
    List<String> buffers = List.of("guava-EvictingQueue", "commons-CircularFifoQueue");
    List<Case> cases =
        new ArrayList<>(
            List.of(
                Case.of("evicting insert, one thread", "Evicting.oneThread")
                    .compare("deque", 1, buffers),
                Case.of("evicting insert, two threads", "Evicting.twoThreads")
                    .compare("deque", 1, buffers),
                Case.of("heap poll and offer, size 1,000", "Heap.pollAndOffer")
                    .compare("priority", NO_GOAL, List.of("PriorityBlockingQueue"))
                    .compare("priority", NO_GOAL, List.of("guava-MinMaxPriorityQueue")),
                Case.of("heap poll and offer, size 1,000,000", "Heap.pollAndOffer", "size=1000000")
                    .also("millrace-priority"),
                Case.of("offer, poll, put and take, one thread", "Uncontended.inAndOutTwice")
                    .also("millrace-mpmc", "millrace-deque", "ArrayBlockingQueue"),
                Case.of("a failed offer and a failed poll", "Uncontended.failedOfferAndPoll")
                    .also("millrace-mpmc")));
    for (String operation : List.of("getMiddle", "iterate", "removeHalfAndRefill", "update")) {
      for (int size : new int[] {1_000, 1_000_000}) {
        cases.add(
            Case.of(
                    String.format(Locale.ROOT, "%s, size %,d", operation, size),
                    "Growth." + operation,
                    "size=" + size)
                .also(operation.equals("update") ? "millrace-priority" : "millrace-deque"));
      }
    }
    return cases;
  }

  private static Case putTake(String variation, int producers, int consumers, String... params) {
    List<String> all = with(List.of(params), "producers=" + producers, "consumers=" + consumers);
    return Case.of(
        "put/take " + producers + "P" + consumers + "C" + variation,
        PUT_TAKE,
        all.toArray(String[]::new));
  }

  private static List<String> jctools(String shape) {
    return List.of("jctools-" + shape, "jctools-varhandle-" + shape);
  }

  private static List<String> with(List<String> names, String... more) {
    return Stream.concat(names.stream(), Stream.of(more)).toList();
  }
}
