package io.millrace.benchmarks.suite;

import static io.millrace.benchmarks.suite.Case.Jvm.JDK_25;
import static io.millrace.benchmarks.suite.Case.Jvm.NEWER;
import static io.millrace.benchmarks.suite.Case.Jvm.ONE_CPU;
import static io.millrace.benchmarks.suite.Case.Jvm.THIS;
import static io.millrace.benchmarks.suite.Peers.ARRAY_QUEUE;
import static io.millrace.benchmarks.suite.Peers.BLOCKING;
import static io.millrace.benchmarks.suite.Peers.BLOCKING_ONE_TO_ONE;
import static io.millrace.benchmarks.suite.Peers.YIELDING;

import java.util.ArrayList;
import java.util.List;

/**
 * Everything that the suite measures. A case is one statement: {@code add(title, "Class.method",
 * "param=value").compare(ours, peers)}, where the class takes its contender from a parameter named
 * {@code queue}.
 */
final class Cases {
  /** The queue that the headline rows are about. */
  static final String RECOMMENDED = "lockFree";

  private static final List<String> ADAPTIVE = List.of(Contender.OURS + RECOMMENDED);

  private final List<Case> cases = new ArrayList<>();

  /** Thread counts above one are for two cores, and grow in proportion on a bigger machine. */
  private final int scale;

  private Cases(int cores) {
    scale = Math.max(1, cores / 2);
  }

  static List<Case> forCores(int cores) {
    Cases all = new Cases(cores);
    all.headlines();
    all.otherSwaps();
    all.callsThatDoNotWait();
    all.hardConditions();
    all.steadyRates();
    all.lockingQueues();
    all.queuesByKey();
    all.pipelines();
    all.cases.addAll(RoutingCases.atScale(all.scale));
    all.onlyOnRequest();
    return List.copyOf(all.cases);
  }

  private void headlines() {
    putTake(1, 1, "")
        .headline("One thread sends messages to another", ARRAY_QUEUE, BLOCKING_ONE_TO_ONE)
        .compare(RECOMMENDED, Peers.LMAX_BLOCKING)
        .compare("deque", Peers.LINKED_DEQUE)
        .compare("lockFree-park", ADAPTIVE);
    putTake(1, 1, ", work on each message")
        .with("work=200")
        .messages(100_000)
        .headline(
            "The same, and both compute briefly for each message",
            ARRAY_QUEUE,
            BLOCKING_ONE_TO_ONE);
    putTake(4 * scale, 4 * scale, "")
        .headline(
            "%d threads send messages to %<d others".formatted(4 * scale), ARRAY_QUEUE, BLOCKING);
    executor("").headline("A thread pool runs tiny tasks", ARRAY_QUEUE, BLOCKING);
    add("Log4j 2 AsyncAppender, %d logging threads".formatted(2 * scale), "AsyncLogging.lines")
        .with("producers=" + 2 * scale)
        .longer(2)
        .headline(
            "Log4j formats lines on a background thread",
            List.of("log4j-ArrayBlockingQueue"),
            Peers.LOG4J);
    add("round trip over two queues", "RoundTrip.trips")
        .headline(
            "One thread sends a request and waits for the reply", ARRAY_QUEUE, BLOCKING_ONE_TO_ONE);
  }

  private void otherSwaps() {
    putTake(4 * scale, 1, "").extra().compare(RECOMMENDED, BLOCKING);
    executor(", no bound")
        .with("capacity=" + Integer.MAX_VALUE)
        .compare(RECOMMENDED, Peers.LINKED_QUEUE);
    add("round trip beside " + 8 * scale + " busy threads", "RoundTrip.trips", "busy=" + 8 * scale)
        .longer(2)
        .compare(RECOMMENDED, ARRAY_QUEUE);
    add("round trips on virtual threads, 100 pairs, capacity 16", "RoundTrip.trips")
        .with("pairs=100", "virtual=true", "capacity=16")
        .messages(200_000)
        .on(NEWER)
        .extra()
        .compare(RECOMMENDED, ARRAY_QUEUE);
    add("offer, poll, put and take, one thread", "Uncontended.inAndOutTwice")
        .compare(RECOMMENDED, ARRAY_QUEUE);
    putTake(1, 1, ", the first second")
        .messages(16_000)
        .cold()
        .longer(2)
        .compare(RECOMMENDED, ARRAY_QUEUE);
    overhead("make an empty queue", "create", 16, RECOMMENDED);
    overhead("remove the first by equals, and offer", "removeFirstAndOffer", 1_000, RECOMMENDED);
    overhead("remove any by equals, and offer", "removeAnyAndOffer", 1_000, RECOMMENDED);
    overhead("look for an absent element", "containsAbsent", 1_000, RECOMMENDED);
  }

  private void callsThatDoNotWait() {
    add("poll an empty queue", "Uncontended.pollEmpty")
        .compare(RECOMMENDED, List.of("jctools-mpmc"))
        .compare(RECOMMENDED, ARRAY_QUEUE);
    offerPoll("").extra().compare(RECOMMENDED, Peers.MANY_TO_MANY);
    // G1 fences a store from one old region to another. In one region, chance favours no queue.
    offerPoll(", pooled objects")
        .with("pooled=true")
        .on(THIS, "-XX:G1HeapRegionSize=32m")
        .extra()
        .compare("spsc", Peers.ONE_TO_ONE)
        .compare("mpsc", Peers.MANY_TO_ONE)
        .compare("mpmc", Peers.MANY_TO_MANY);
  }

  private void hardConditions() {
    putTake(32 * scale, 32 * scale, "").compare(RECOMMENDED, YIELDING);
    putTake(1, 1, ", capacity 16")
        .with("capacity=16")
        .extra()
        .messages(50_000)
        .compare(RECOMMENDED, BLOCKING_ONE_TO_ONE);
    putTake(1, 1, ", pinned to one CPU")
        .on(ONE_CPU)
        .extra()
        .messages(256_000)
        .compare(RECOMMENDED, Peers.with(YIELDING, "conversant-pushpull"));
    putTake(500, 500, ", virtual threads")
        .with("virtual=true")
        .on(NEWER)
        .compare(RECOMMENDED, Peers.with(YIELDING, "jox-channel"));
    add("one producer dealing to eight queues", "ManyQueues.dealt", "count=8")
        .extra()
        .compare(RECOMMENDED, YIELDING);
  }

  private void steadyRates() {
    messagesASecond(125_000).compare("lockFree-park", ADAPTIVE);
    messagesASecond(20_000);
    messagesASecond(3_333);
    // The process's CPU clock is too coarse for a ratio of two figures near zero.
    add("100 idle readers for a second", "Idle.oneSecond")
        .longer(5)
        .extra()
        .judgedBy(Metric.CPU)
        .also("millrace-lockFree", "millrace-inTurn", "ArrayBlockingQueue");
  }

  private void lockingQueues() {
    between("put/take by weight", "Weighted.putTake", 4 * scale, 4 * scale, "")
        .compare("weighted", Peers.with(ARRAY_QUEUE, "ArrayBlockingQueue-Semaphore"));
    add("evicting insert, one thread", "Evicting.oneThread")
        .compare("deque", List.of("guava-EvictingQueue", "commons-CircularFifoQueue"));
    overhead("forEach", "forEach", 1_000, "deque");
    between("expiring put/take", "PutTake.single", 4 * scale, 4 * scale, "")
        .extra()
        .compare("expiring", ARRAY_QUEUE);
    add("expiring offer, poll, put and take, one thread", "Uncontended.inAndOutTwice")
        .extra()
        .compare("expiring", ARRAY_QUEUE);
    priority("poll and offer", "Priority.pollAndOffer", 1_000);
    priority("fill and clear", "PriorityBurst.fillAndClear", 1_000_000)
        .with("priorities=1000000000")
        .messages(1_000_000)
        .extra();
    priority("toArray", "Priority.toArray", 1_000).extra();
  }

  private void queuesByKey() {
    for (String kind : List.of("fair", "merging")) {
      for (int keys : new int[] {10, 100_000}) {
        String work = kind + " put/take, " + Numbers.grouped(keys) + " keys, ";
        String threads = 4 * scale + " producers, " + 4 * scale + " consumers";
        for (Case each :
            List.of(
                add(work + "one thread", "ByKey.oneThread"),
                add(work + threads, "ByKey.putTake", "threads=" + 4 * scale).messages(256_000))) {
          each.with("keys=" + keys).extra().compare(kind, List.of("LinkedHashMap-" + kind));
        }
      }
    }
  }

  private void pipelines() {
    add("pipeline, trivial stages", "ThreeStages.messages")
        .messages(256_000)
        .compare("pipeline", ARRAY_QUEUE);
    add("pipeline, heavy stages", "ThreeStages.messages", "work=4000")
        .messages(10_000)
        .compare("pipeline", ARRAY_QUEUE);
    add("pipeline, ordered map on 4 workers", "OrderedMap.messages")
        .messages(256_000)
        .compare("pipeline", List.of("executor", "executor-oneCaller"));
    add("pipeline, 10,000 sleeping calls at once", "SleepingCalls.calls")
        .on(JDK_25)
        .longer(2)
        .extra()
        .compare("pipeline", List.of("mapConcurrent"));
  }

  /** Apart from the futures, these keep titles that {@code --only} has been able to pick. */
  private void onlyOnRequest() {
    int first = cases.size();
    for (int futures : new int[] {0, 1, 10_000}) {
      String title = "offer and poll, pending futures: " + Numbers.grouped(futures);
      add(title, "WaitingFutures.offerAndPoll", "futures=" + futures)
          .also("millrace-lockFree", "millrace-deque");
    }
    add("batches of 64, 1 producer, 1 consumer", "PutTake.batches")
        .compare(RECOMMENDED, Peers.LMAX);
    putTake(1, 1, ", shared token").with("token=true").compare(RECOMMENDED, ARRAY_QUEUE);
    putTake(4 * scale, 4 * scale, ", newer JDK").on(NEWER).compare(RECOMMENDED, ARRAY_QUEUE);
    offerPoll(", shared token").with("token=true").compare("spsc", Peers.ONE_TO_ONE);
    messagesASecond(200_000);
    messagesASecond(3_000);
    priority("poll and offer", "Priority.pollAndOffer", 1_000_000);
    priority("contains", "Priority.contains", 1_000);
    priority("fill and drain, 4 priorities", "PriorityBurst.fillAndDrain", 1_000)
        .with("priorities=4")
        .messages(1_000);
    cases.subList(first, cases.size()).forEach(Case::onRequest);
  }

  private Case priority(String work, String benchmark, int size) {
    return sized("priority " + work, benchmark, size)
        .compare("priority", List.of("PriorityBlockingQueue"));
  }

  private Case putTake(int producers, int consumers, String variation) {
    return between("put/take", "PutTake.single", producers, consumers, variation);
  }

  private Case between(
      String work, String benchmark, int producers, int consumers, String variation) {
    String threads = ", " + plural(producers, "producer") + ", " + plural(consumers, "consumer");
    return add(
        work + threads + variation, benchmark, "producers=" + producers, "consumers=" + consumers);
  }

  private Case offerPoll(String variation) {
    return add("offer/poll, 1 producer, 1 consumer" + variation, "OfferPoll.single")
        .tuned("backOffNanos", "0", "1000", "4000");
  }

  private void overhead(String work, String method, int size, String ours) {
    sized(work, "Overheads." + method, size).extra().compare(ours, ARRAY_QUEUE);
  }

  private Case executor(String variation) {
    int threads = 2 * scale;
    String title = "ThreadPoolExecutor, %d submitters, %<d workers%s".formatted(threads, variation);
    return add(title, "ExecutorTasks.tasks", "producers=" + threads, "consumers=" + threads);
  }

  private Case messagesASecond(int perSecond) {
    String title = Numbers.grouped(perSecond) + " messages a second";
    return add(title, "Paced.halfASecond", "perSecond=" + perSecond)
        .judgedBy(Metric.CONSUMER_CPU, Metric.MEDIAN_LATENCY)
        .compare(RECOMMENDED, ARRAY_QUEUE);
  }

  private Case sized(String work, String benchmark, int size) {
    return add(work + ", size " + Numbers.grouped(size), benchmark, "size=" + size);
  }

  private Case add(String title, String benchmark, String... params) {
    Case work = Case.of(title, benchmark, params);
    cases.add(work);
    return work;
  }

  static String plural(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
