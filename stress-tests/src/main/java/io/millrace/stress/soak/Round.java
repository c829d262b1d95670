package io.millrace.stress.soak;

import io.millrace.BoundedQueue;
import io.millrace.QueueStats;
import io.millrace.locking.BoundedDeque;
import io.millrace.locking.ExpiringQueue;
import io.millrace.locking.FairQueue;
import io.millrace.locking.MergingQueue;
import io.millrace.locking.WeightedQueue;
import io.millrace.ring.WaitStrategy;
import io.millrace.stress.Subject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/** One queue's life: random threads and settings, traffic, interrupts, a close, and the audit. */
final class Round implements Playable {
  private static final int ELEMENTS = 40_000;

  private final SplittableRandom random;
  private final String description;
  private final Ledger ledger;
  private final BoundedQueue<Ledger.Token> queue;
  private final boolean lateInsertAllowed;
  private final List<Thread> producers = new ArrayList<>();
  private final Supervisor supervisor;

  /** Interrupts and an early close would hide a lost wake-up, so some rounds have neither. */
  private final boolean disturbed;

  Round(Subject subject, SplittableRandom random) {
    this.random = random;
    supervisor = new Supervisor(random);
    int capacity = supervisor.capacity();
    List<WaitStrategy> strategies = List.of(WaitStrategy.values());
    WaitStrategy wait = strategies.get(random.nextInt(strategies.size()));
    int producerCount = subject.manyProducers() ? supervisor.threadCount() : 1;
    int consumerCount = subject.manyConsumers() ? supervisor.threadCount() : 1;
    boolean evicting =
        (subject == Subject.DEQUE || subject == Subject.WEIGHTED) && random.nextBoolean();
    disturbed = random.nextBoolean();
    lateInsertAllowed = !subject.manyProducers();
    ledger = new Ledger(producerCount, ELEMENTS / producerCount);
    if (subject == Subject.WEIGHTED) {
      long maxWeight = 1L + random.nextInt(8 * capacity);
      queue =
          evicting
              ? WeightedQueue.evicting(capacity, maxWeight, Ledger.Token::weight, ledger::deliver)
              : WeightedQueue.blocking(capacity, maxWeight, Ledger.Token::weight);
    } else if (subject == Subject.EXPIRING) {
      Duration maxWait = Duration.ofNanos(10L << random.nextInt(24));
      queue = ExpiringQueue.adaptive(capacity, maxWait, maxWait.dividedBy(10), ledger::deliver);
    } else if (subject == Subject.FAIR) {
      int keys = 1 + random.nextInt(producerCount);
      queue =
          FairQueue.byKey(capacity, 1 + random.nextInt(capacity), token -> token.producer % keys);
    } else if (subject == Subject.MERGING) {
      int keys = 1 + random.nextInt(4 * capacity);
      queue =
          MergingQueue.byKey(
              capacity,
              token -> token.producer * keys + token.index % keys,
              (older, newer) -> {
                ledger.deliver(
                    newer); // It counts as evicted. Dropping the older one would upset the order.
                return older;
              });
    } else {
      queue =
          evicting
              ? BoundedDeque.evicting(capacity, ledger::deliver)
              : subject.create(capacity, wait);
    }
    description =
        "%s capacity=%d %s producers=%d consumers=%d evicting=%b disturbed=%b"
            .formatted(subject, capacity, wait, producerCount, consumerCount, evicting, disturbed);
    for (int i = 0; i < producerCount; i++) {
      producers.add(
          supervisor.newThread(
              "producer-" + i, new Producer(queue, ledger.tokensOf(i), random.split())));
    }
    for (int i = 0; i < consumerCount; i++) {
      supervisor.newThread("consumer-" + i, new Consumer(queue, ledger, random.split()));
    }
  }

  @Override
  public long play() throws InterruptedException {
    long closeAt = disturbed ? random.nextInt(2 * ELEMENTS) : Long.MAX_VALUE;
    supervisor.start();
    superviseUntil(
        () ->
            queue.stats().enqueued() >= closeAt
                || (producers.stream().noneMatch(Thread::isAlive) && queue.isEmpty()));
    queue.close();
    superviseUntil(supervisor::allHaveEnded);
    if (lateInsertAllowed) {
      queue.consume(ledger::deliver);
    }
    if (queue instanceof WeightedQueue<?> weighted && weighted.weight() != 0) {
      throw new AssertionError("The drained queue weighs " + weighted.weight());
    }
    return ledger.audit(queue.stats().enqueued());
  }

  private void superviseUntil(BooleanSupplier done) {
    supervisor.watchUntil(done, disturbed && !queue.isClosed(), () -> progressOf(queue.stats()));
  }

  /** Leaves out the counts that climb while nothing moves. */
  static String progressOf(QueueStats stats) {
    return stats.enqueued() + " enqueued, " + stats.dequeued() + " dequeued";
  }

  @Override
  public String toString() {
    return description;
  }
}
