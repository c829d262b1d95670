package io.millrace.stress.soak;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.millrace.BoundedQueue;
import io.millrace.QueueStats;
import io.millrace.locking.BoundedDeque;
import io.millrace.locking.WeightedQueue;
import io.millrace.ring.WaitStrategy;
import io.millrace.stress.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One queue's life: random threads and settings, traffic, interrupts, a close, and the audit. */
final class Round {
  private static final int MOST_THREADS_A_SIDE = 16;
  private static final int ELEMENTS = 40_000;
  private static final long STUCK_AFTER_NANOS = SECONDS.toNanos(60);

  private final SplittableRandom random;
  private final String description;
  private final Ledger ledger;
  private final BoundedQueue<Ledger.Token> queue;
  private final boolean lateInsertAllowed;
  private final List<Thread> producers = new ArrayList<>();
  private final List<Thread> threads = new ArrayList<>();
  private final AtomicReference<@Nullable Throwable> crash = new AtomicReference<>();

  /** Interrupts and an early close would hide a lost wake-up, so some rounds have neither. */
  private final boolean disturbed;

  Round(Subject subject, SplittableRandom random) {
    this.random = random;
    int capacity = 1 + random.nextInt(1 << random.nextInt(11));
    List<WaitStrategy> strategies = List.of(WaitStrategy.values());
    WaitStrategy wait = strategies.get(random.nextInt(strategies.size()));
    int producerCount = subject.manyProducers() ? threadCount() : 1;
    int consumerCount = subject.manyConsumers() ? threadCount() : 1;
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
          newThread("producer-" + i, new Producer(queue, ledger.tokensOf(i), random.split())));
    }
    for (int i = 0; i < consumerCount; i++) {
      newThread("consumer-" + i, new Consumer(queue, ledger, random.split()));
    }
  }

  /** Returns how many elements were delivered, or throws {@link AssertionError}. */
  long play() throws InterruptedException {
    long closeAt = disturbed ? random.nextInt(2 * ELEMENTS) : Long.MAX_VALUE;
    threads.forEach(Thread::start);
    superviseUntil(
        () ->
            queue.stats().enqueued() >= closeAt
                || (producers.stream().noneMatch(Thread::isAlive) && queue.isEmpty()));
    queue.close();
    superviseUntil(() -> threads.stream().noneMatch(Thread::isAlive));
    if (lateInsertAllowed) {
      queue.consume(ledger::deliver);
    }
    if (queue instanceof WeightedQueue<?> weighted && weighted.weight() != 0) {
      throw new AssertionError("The drained queue weighs " + weighted.weight());
    }
    return ledger.audit(queue.stats().enqueued());
  }

  private void superviseUntil(BooleanSupplier done) {
    long lastCount = -1;
    long lastProgress = System.nanoTime();
    while (!done.getAsBoolean() && crash.get() == null) {
      QueueStats stats = queue.stats();
      if (stats.enqueued() + stats.dequeued() != lastCount) {
        lastCount = stats.enqueued() + stats.dequeued();
        lastProgress = System.nanoTime();
      } else if (System.nanoTime() - lastProgress > STUCK_AFTER_NANOS) {
        throw new AssertionError("Stuck at " + stats + "\n" + threadDump());
      }
      if (disturbed && !queue.isClosed()) {
        threads.get(random.nextInt(threads.size())).interrupt();
      }
      LockSupport.parkNanos(random.nextInt(300_000));
    }
    if (crash.get() != null) {
      throw new AssertionError("A thread failed", crash.get());
    }
  }

  private String threadDump() {
    StringBuilder dump = new StringBuilder();
    for (Thread thread : threads) {
      dump.append(thread.getName()).append(' ').append(thread.getState()).append('\n');
      for (StackTraceElement frame : thread.getStackTrace()) {
        dump.append("\tat ").append(frame).append('\n');
      }
    }
    return dump.toString();
  }

  private Thread newThread(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((failed, failure) -> crash.compareAndSet(null, failure));
    threads.add(thread);
    return thread;
  }

  private int threadCount() {
    return random.nextInt(4) == 0 ? MOST_THREADS_A_SIDE : 1 + random.nextInt(4);
  }

  @Override
  public String toString() {
    return description;
  }
}
