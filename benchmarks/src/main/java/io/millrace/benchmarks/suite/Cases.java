package io.millrace.benchmarks.suite;

import static io.millrace.benchmarks.suite.Case.Jvm.JDK_25;
import static io.millrace.benchmarks.suite.Case.Jvm.NEWER;
import static io.millrace.benchmarks.suite.Case.Jvm.ONE_CPU;
import static io.millrace.benchmarks.suite.Case.Jvm.THIS;
import static io.millrace.benchmarks.suite.Case.Rank.HEADLINE;
import static io.millrace.benchmarks.suite.Case.Rank.README;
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

  private final List<Case> cases = new ArrayList<>();

  /** Thread counts above one are for two cores, and grow in proportion on a bigger machine. */
  private final int scale;

  private Cases(int cores) {
    scale = Math.max(1, cores / 2);
  }

  static List<Case> forCores(int cores) {
    Cases all = new Cases(cores);
    all.blockingCalls();
    all.programs();
    all.roundTrips();
    all.severalQueues();
    all.callsThatDoNotWait();
    all.pooledObjects();
    all.overheads();
    all.steadyRates();
    all.hardConditions();
    all.variations();
    all.pipelines();
    all.lockingQueues();
    all.priorityQueue();
    all.selects();
    all.waitingFutures();
    all.queuesByKey();
    all.expiringQueue();
    all.cases.addAll(BroadcastCases.atScale(all.scale));
    return List.copyOf(all.cases);
  }

  private void blockingCalls() {
    putTake(1, 1, "")
        .compare(README, RECOMMENDED, ARRAY_QUEUE)
        .compare(README, RECOMMENDED, BLOCKING_ONE_TO_ONE)
        .compare(HEADLINE, RECOMMENDED, Peers.LMAX_BLOCKING)
        .compare("mpmc", ARRAY_QUEUE)
        .compare("deque", Peers.LINKED_DEQUE)
        .also("millrace-spsc");
    putTake(1, 1, ", work on each message")
        .with("work=200")
        .extra()
        .messages(100_000)
        .compare(README, RECOMMENDED, ARRAY_QUEUE)
        .compare(RECOMMENDED, BLOCKING_ONE_TO_ONE);
    putTake(4 * scale, 4 * scale, "").compare(README, RECOMMENDED, BLOCKING).also("millrace-mpmc");
    putTake(4 * scale, 1, "")
        .compare(HEADLINE, RECOMMENDED, BLOCKING)
        .also("millrace-mpsc", "lmax-blocking");
    add("batches of 64, 1 producer, 1 consumer", "PutTake.batches")
        .compare(RECOMMENDED, Peers.LMAX);
  }

  private void programs() {
    executor("").compare(README, RECOMMENDED, BLOCKING);
    executor(", no bound")
        .with("capacity=" + Integer.MAX_VALUE)
        .compare(RECOMMENDED, Peers.LINKED_QUEUE);
    add("Log4j 2 AsyncAppender, %d logging threads".formatted(2 * scale), "AsyncLogging.lines")
        .with("producers=" + 2 * scale)
        .warmUp(4)
        .longer(2)
        .compare(README, RECOMMENDED, Peers.LOG4J);
  }

  private void roundTrips() {
    add("round trip over two queues", "RoundTrip.trips")
        .compare(HEADLINE, RECOMMENDED, BLOCKING_ONE_TO_ONE)
        .compare(RECOMMENDED, ARRAY_QUEUE)
        .compare("mpmc", ARRAY_QUEUE);
    besideBusyThreads(3 * scale, Case.Rank.LESSER);
    besideBusyThreads(8 * scale, README);
    onVirtualThreads("100 pairs", 100).messages(200_000).warmUp(3);
    onVirtualThreads("one pair", 1).messages(20_000);
  }

  private void severalQueues() {
    add("one producer dealing to eight queues", "ManyQueues.dealt", "count=8")
        .extra()
        .compare(RECOMMENDED, YIELDING)
        .compare(RECOMMENDED, ARRAY_QUEUE);
    add("a chain of four queues", "ManyQueues.chained", "count=4")
        .extra()
        .compare(RECOMMENDED, YIELDING);
  }

  private void selects() {
    add("select, one reader of four busy queues", "Merging.messages")
        .warmUp(4)
        .extra()
        .compare("inTurn", Peers.FORWARDING)
        .compare("inTurn", List.of("forwarding-millrace-lockFree"))
        .also("millrace-firstOf", "millrace-inTurn-deque", "millrace-lockFree");
    add("select, one reader of four busy queues, newer JDK", "Merging.messages")
        .on(NEWER)
        .warmUp(4)
        .extra()
        .compare("inTurn", List.of("jox-select"));
    add("select round trip beside " + 8 * scale + " busy threads", "MergedRoundTrip.trips")
        .warmUp(4)
        .with("busy=" + 8 * scale)
        .longer(2)
        .extra()
        .compare("inTurn", ARRAY_QUEUE);
    // The process's CPU clock is too coarse for a ratio of two figures near zero.
    add("select, 100 idle readers for a second", "IdleSelects.oneSecond")
        .warmUp(4)
        .longer(4)
        .extra()
        .judgedBy(Metric.CPU)
        .also("millrace-inTurn", "ArrayBlockingQueue");
  }

  private void callsThatDoNotWait() {
    offerPoll("")
        .compare(HEADLINE, RECOMMENDED, Peers.MANY_TO_MANY)
        .compare(RECOMMENDED, Peers.ONE_TO_ONE)
        .compare("spsc", Peers.ONE_TO_ONE)
        .compare("mpsc", Peers.MANY_TO_ONE)
        .compare("mpmc", Peers.MANY_TO_MANY);
    offerPoll(", shared token").with("token=true").extra().compare("spsc", Peers.ONLY_ONE_TO_ONE);
    add("offer, poll, put and take, one thread", "Uncontended.inAndOutTwice")
        .briefWarmUp()
        .compare(RECOMMENDED, ARRAY_QUEUE)
        .also("millrace-mpmc", "millrace-deque");
    add("a failed offer and a failed poll", "Uncontended.failedOfferAndPoll")
        .briefWarmUp()
        .extra()
        .also("millrace-lockFree", "millrace-mpmc");
  }

  private void pooledObjects() {
    pooled(offerPoll(", pooled objects"))
        .extra()
        .compare("spsc", Peers.ONE_TO_ONE)
        .compare("mpsc", Peers.MANY_TO_ONE)
        .compare("mpmc", Peers.MANY_TO_MANY);
    onOneThread("");
    onOneThread(", after running every ring").with("mixed=true");
  }

  private void overheads() {
    overhead("make an empty queue", "create", 16);
    overhead("remove the first by equals, and offer", "removeFirstAndOffer", 1_000);
    overhead("look for an absent element", "containsAbsent", 1_000);
  }

  private void waitingFutures() {
    for (int futures : new int[] {0, 1, 10_000}) {
      add(
              "offer and poll, pending futures: " + Numbers.grouped(futures),
              "WaitingFutures.offerAndPoll",
              "futures=" + futures)
          .warmUp(8)
          .onRequest()
          .also("millrace-lockFree", "millrace-deque");
    }
  }

  private void queuesByKey() {
    for (String kind : List.of("fair", "merging")) {
      for (int keys : new int[] {10, 100_000}) {
        String title = kind + " put/take, " + Numbers.grouped(keys) + " keys, ";
        for (Case work :
            List.of(
                add(title + "one thread", "ByKey.oneThread"),
                add(
                        title + 4 * scale + " producers, " + 4 * scale + " consumers",
                        "ByKey.putTake",
                        "threads=" + 4 * scale)
                    .messages(256_000))) {
          work.with("keys=" + keys)
              .warmUp(4)
              .onRequest()
              .compare(kind, List.of("LinkedHashMap-" + kind));
        }
      }
    }
  }

  private void steadyRates() {
    messagesASecond(200_000).onRequest();
    messagesASecond(125_000);
    messagesASecond(50_000);
    messagesASecond(20_000);
    messagesASecond(3_333).also("millrace-lockFree-park", "millrace-lockFree-spin");
    messagesASecond(3_000).onRequest(); // Like the 200,000, it keeps a released --only working.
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
        .warmUp(5)
        .extra()
        .messages(256_000)
        .compare(RECOMMENDED, Peers.with(YIELDING, "conversant-pushpull"));
    putTake(500, 500, ", virtual threads")
        .with("virtual=true")
        .on(NEWER)
        .compare(RECOMMENDED, YIELDING)
        .compare(RECOMMENDED, Peers.JOX);
    putTake(1, 1, ", newer JDK, ZGC")
        .on(NEWER, "-XX:-UseG1GC", "-XX:+UseZGC")
        .extra()
        .compare(RECOMMENDED, BLOCKING_ONE_TO_ONE);
    putTake(1, 1, ", ParallelGC")
        .on(THIS, "-XX:-UseG1GC", "-XX:+UseParallelGC")
        .extra()
        .compare(RECOMMENDED, BLOCKING_ONE_TO_ONE);
  }

  private void variations() {
    putTake(1, 1, ", newer JDK")
        .on(NEWER)
        .compare(RECOMMENDED, Peers.JOX)
        .also("ArrayBlockingQueue");
    putTake(4 * scale, 4 * scale, ", newer JDK")
        .on(NEWER)
        .onRequest()
        .compare(RECOMMENDED, ARRAY_QUEUE);
    putTake(1, 1, ", any LMAX strategy").extra().compare(RECOMMENDED, Peers.LMAX);
    putTake(1, 1, ", shared token")
        .with("token=true")
        .onRequest()
        .compare(RECOMMENDED, ARRAY_QUEUE);
    // The JVM totals its collections in whole milliseconds, so a fork needs many.
    putTake(1, 1, ", small young generation")
        .on(THIS, "-Xmn16m")
        .longer(2)
        .extra()
        .judgedBy(Metric.YOUNG_COLLECTION, Metric.BYTES)
        .compare(RECOMMENDED, List.of("millrace-mpmc"));
    putTake(1, 1, ", capacity 65,536")
        .with("capacity=65536")
        .extra()
        .also("millrace-lockFree", "ArrayBlockingQueue");
    putTake(1, 1, ", after running every ring")
        .with("mixed=true")
        .extra()
        .also("millrace-lockFree");
  }

  private void pipelines() {
    add("pipeline, trivial stages", "ThreeStages.messages")
        .warmUp(4)
        .messages(256_000)
        .compare("pipeline", ARRAY_QUEUE);
    add("pipeline, heavy stages", "ThreeStages.messages", "work=4000")
        .warmUp(4)
        .messages(10_000)
        .compare("pipeline", ARRAY_QUEUE);
    add("pipeline, ordered map on 4 workers", "OrderedMap.messages")
        .warmUp(4)
        .messages(256_000)
        .compare("pipeline", List.of("executor"))
        .compare("pipeline", List.of("executor-oneCaller"));
    add("pipeline, 10,000 sleeping calls at once", "SleepingCalls.calls")
        .on(JDK_25)
        .longer(2)
        .extra()
        .compare("pipeline", List.of("mapConcurrent"));
    // The process's CPU clock is too coarse for a ratio of two figures near zero.
    add("pipeline, 10,000 idle workers for a second", "IdleWorkers.oneSecond")
        .on(NEWER)
        .warmUp(4)
        .longer(4)
        .extra()
        .judgedBy(Metric.CPU)
        .also("millrace-pipeline", "executor");
  }

  private void lockingQueues() {
    for (int threads : new int[] {1, 4 * scale}) {
      between("put/take by weight", "Weighted.putTake", threads, threads, "")
          .compare("weighted", Peers.with(ARRAY_QUEUE, "ArrayBlockingQueue-Semaphore"));
    }
    for (String walk : List.of("forEach", "iterator", "toArray")) {
      sized(walk, "Walks." + walk, 1_000).extra().compare("deque", ARRAY_QUEUE);
    }
    List<String> buffers = List.of("guava-EvictingQueue", "commons-CircularFifoQueue");
    add("evicting insert, one thread", "Evicting.oneThread")
        .briefWarmUp()
        .compare("deque", buffers);
    add("evicting insert, two threads", "Evicting.twoThreads").compare("deque", buffers);
    for (int size : new int[] {1_000, 1_000_000}) {
      for (String work : List.of("getMiddle", "iterate", "removeHalfAndRefill")) {
        sized(work, "Growth." + work, size).extra().also("millrace-deque");
      }
      sized("update", "Growth.update", size).extra().also("millrace-priority");
    }
  }

  /** The deque is the same lock and array, so the gap to it is what the clock costs. */
  private void expiringQueue() {
    for (int threads : new int[] {1, 4 * scale}) {
      between("expiring put/take", "PutTake.single", threads, threads, "")
          .extra()
          .compare("expiring", ARRAY_QUEUE);
    }
    add("expiring offer, poll, put and take, one thread", "Uncontended.inAndOutTwice")
        .briefWarmUp()
        .extra()
        .compare("expiring", ARRAY_QUEUE)
        .compare("expiring", List.of("millrace-deque"));
  }

  private void priorityQueue() {
    priority("fill and drain, 4 priorities", "PriorityBurst.fillAndDrain", 1_000)
        .with("priorities=4")
        .messages(1_000)
        .extra();
    for (int size : new int[] {1_000, 1_000_000}) {
      burst("fill and clear", "PriorityBurst.fillAndClear", size);
      priority("poll and offer", "Priority.pollAndOffer", size)
          .compare("priority", List.of("guava-MinMaxPriorityQueue"));
      priority("toArray", "Priority.toArray", size).onRequest();
    }
    for (int size : new int[] {1_000, 20_000}) {
      priority("contains", "Priority.contains", size).briefWarmUp().extra();
      priority("remove and offer", "Priority.removeAndOffer", size).briefWarmUp().extra();
    }
    priority("contains", "Priority.contains", 1_000_000).onRequest();
    burst("best-first search", "PriorityBurst.bestFirst", 100_000);
    againstHeap(add("priority best 100 of a stream", "BestOfStream.keepLeast"))
        .briefWarmUp()
        .extra();
    againstHeap(add("priority shortest paths", "ShortestPaths.distances")).warmUp(3).extra();
  }

  private void burst(String work, String benchmark, int size) {
    priority(work, benchmark, size)
        .with("priorities=1000000000")
        .messages(size)
        .briefWarmUp()
        .extra();
  }

  /** Filling a large queue is a warm-up in itself. */
  private Case priority(String work, String benchmark, int size) {
    return againstHeap(sized("priority " + work, benchmark, size)).warmUp(size > 1_000 ? 1 : 2);
  }

  private static Case againstHeap(Case work) {
    return work.compare("priority", List.of("PriorityBlockingQueue"));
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

  private Case onOneThread(String variation) {
    return pooled(
            add("offer and poll on one thread, pooled objects" + variation, "OfferPoll.oneThread"))
        .briefWarmUp()
        .extra()
        .compare("spsc", List.of("jctools-spsc", "jctools-varhandle-spsc"))
        .compare("mpmc", List.of("jctools-mpmc", "jctools-varhandle-mpmc", "jctools-mpmc-relaxed"));
  }

  /** G1 fences a store from one old region to another. In one region, chance favours no queue. */
  private static Case pooled(Case work) {
    return work.with("pooled=true").on(THIS, "-XX:G1HeapRegionSize=32m");
  }

  private Case onVirtualThreads(String who, int pairs) {
    return add("round trips on virtual threads, " + who + ", capacity 16", "RoundTrip.trips")
        .with("pairs=" + pairs, "virtual=true", "capacity=16")
        .on(NEWER)
        .extra()
        .compare(RECOMMENDED, ARRAY_QUEUE);
  }

  private void overhead(String work, String method, int size) {
    sized(work, "Overheads." + method, size).extra().compare(RECOMMENDED, ARRAY_QUEUE);
  }

  private Case executor(String variation) {
    int threads = 2 * scale;
    String title = "ThreadPoolExecutor, %d submitters, %<d workers%s".formatted(threads, variation);
    return add(title, "ExecutorTasks.tasks", "producers=" + threads, "consumers=" + threads);
  }

  private void besideBusyThreads(int busy, Case.Rank rank) {
    add("round trip beside " + busy + " busy threads", "RoundTrip.trips", "busy=" + busy)
        .longer(2)
        .compare(rank, RECOMMENDED, ARRAY_QUEUE)
        .compare("mpmc", ARRAY_QUEUE);
  }

  private Case messagesASecond(int perSecond) {
    int micros = 1_000_000 / perSecond;
    String title =
        "%s messages a second, %d µs apart".formatted(Numbers.grouped(perSecond), micros);
    return add(title, "Paced.halfASecond", "perSecond=" + perSecond)
        .briefWarmUp()
        .judgedBy(Metric.CONSUMER_CPU, Metric.MEDIAN_LATENCY)
        .compare(RECOMMENDED, ARRAY_QUEUE)
        .compare("mpmc", ARRAY_QUEUE);
  }

  private Case sized(String work, String benchmark, int size) {
    return add(work + ", size " + Numbers.grouped(size), benchmark, "size=" + size).briefWarmUp();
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
