package io.millrace.benchmarks.suite;

import java.util.List;
import java.util.stream.Stream;

/**
 * The peers, grouped by the work that they can do. Each setting of a queue is a peer of its own.
 */
final class Peers {
  static final List<String> ARRAY_QUEUE = List.of("ArrayBlockingQueue");
  static final List<String> LINKED_QUEUE = List.of("LinkedBlockingQueue");
  static final List<String> LINKED_DEQUE = List.of("LinkedBlockingDeque");
  static final List<String> JDK = with(ARRAY_QUEUE, "LinkedBlockingQueue", "LinkedBlockingDeque");

  /**
   * The BlockingQueues that give up the core while they wait. One that never does cannot finish a
   * round in useful time when threads far outnumber cores.
   */
  static final List<String> YIELDING =
      with(JDK, "conversant-waiting", "conversant-blocking", "conversant-mpmc");

  /** The BlockingQueues that allow any threads. */
  static final List<String> BLOCKING = with(YIELDING, "conversant-spinning");

  /** The BlockingQueues that allow one producer and one consumer. */
  static final List<String> BLOCKING_ONE_TO_ONE =
      with(BLOCKING, "conversant-pushpull", "conversant-pushpull-spinning");

  static final List<String> LMAX_BLOCKING = List.of("lmax-blocking");
  static final List<String> LMAX = with(LMAX_BLOCKING, "lmax-yielding", "lmax-spinning");

  /** A thread for each of several queues, which moves batches to one more of the same kind. */
  static final List<String> FORWARDING =
      YIELDING.stream().map(queue -> "forwarding-" + queue).toList();

  /** For offer and poll: the queues that are made only for that, by the threads that they allow. */
  static final List<String> MANY_TO_MANY =
      List.of("jctools-mpmc", "jctools-varhandle-mpmc", "jctools-mpmc-relaxed", "agrona-mpmc");

  static final List<String> MANY_TO_ONE =
      List.of("jctools-mpsc", "jctools-varhandle-mpsc", "jctools-mpsc-relaxed", "agrona-mpsc");

  static final List<String> ONE_TO_ONE =
      List.of("jctools-spsc", "jctools-varhandle-spsc", "agrona-spsc");

  /** All that Log4j offers for its AsyncAppender. Its LinkedTransferQueue has no bound. */
  static final List<String> LOG4J =
      List.of(
          "log4j-ArrayBlockingQueue",
          "log4j-LinkedTransferQueue",
          "log4j-conversant-waiting",
          "log4j-conversant-blocking",
          "log4j-conversant-spinning",
          "log4j-jctools-park",
          "log4j-jctools-progressive",
          "log4j-jctools-yield",
          "log4j-jctools-spin");

  private Peers() {}

  static List<String> with(List<String> names, String... more) {
    return Stream.concat(names.stream(), Stream.of(more)).toList();
  }
}
