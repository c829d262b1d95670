package io.millrace.internal.pipeline.run;

import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.Deadline;
import io.millrace.internal.wait.DerivedWaitQueue;
import io.millrace.internal.wait.WaitQueue;
import io.millrace.internal.wait.Waiter;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The flushes of one run that are under way. */
public final class Flushes {
  /*
   * Pause the source, and wait until every stage is idle
   *
   * The source counts the elements that it reads. Each flush gets a target, which is the count that
   * it must cover. For an iterable, that is the count at the call. For a queue, the source sets the
   * target between two reads, when it holds no element: once it has read as many more as were
   * queued at the call, or has found the queue empty.
   *
   * Each link counts the elements that its reader has finished with, which includes passing their
   * results on. A link is idle when that equals the number written to it. Suppose that a thread
   * notes the source's count, and then finds each link idle in the order of the stages. Then the
   * sink has finished with all those elements, even if a stage reorders them. The thread records
   * that count in `drained`. A flush is done when `drained` has reached its target.
   *
   * The links would never all be idle while elements keep coming. So the source pauses before a
   * read while some target is above `drained`. Once all is drained it reads again, and a new flush
   * has nothing to pause it for until it has.
   *
   * A run that is ending needs no special case. A flush that it leaves unfinished ends with the
   * run's outcome.
   */

  private static final long UNKNOWN = Long.MAX_VALUE;

  /** The count changes with every element, so it has a cache line of padding on each side. */
  private static final int READ = 16;

  /** Woken after anything that a flush, or a source that has paused, may be waiting for. */
  final WaitQueue progress = new WaitQueue(/* singleWaker= */ false);

  private final Queue<Request> requests = new ConcurrentLinkedQueue<>();
  private final AtomicInteger underWay = new AtomicInteger();
  private final AtomicLongArray counts = new AtomicLongArray(2 * READ);
  private final AtomicLong drained = new AtomicLong();
  private volatile boolean sourceIsWaiting;

  // These are set before any thread starts.
  private final List<LongPredicate> idleChecks = new ArrayList<>();
  private final List<Runnable> startActions = new ArrayList<>();
  private @Nullable LongSupplier backlog;

  private static final class Request {
    final long queued;

    /** The count up to which the source must read. Only the source uses it. */
    long goal = UNKNOWN;

    volatile long target = UNKNOWN;

    Request(long queued) {
      this.queued = queued;
    }
  }

  Flushes() {
    // The JVM allocates when it first runs this, which on a full heap would lose an element.
    countRead();
    counts.set(READ, 0);
  }

  // Setting up

  /**
   * Adds the next link. {@code isIdle} is given the least number of elements that it must have
   * finished.
   */
  void addLink(LongPredicate isIdle) {
    idleChecks.add(isIdle);
  }

  /** Has {@code action} run when a flush begins, to end a wait that would delay it. */
  public void onStart(Runnable action) {
    startActions.add(action);
  }

  /** For a source that reads a queue, and will call {@link #afterFindingNothing}. */
  public void coverBacklog(LongSupplier queued) {
    backlog = queued;
  }

  // For the run's threads

  public boolean isUnderWay() {
    return underWay.get() > 0;
  }

  /** The source calls it for each element, before it passes that on. */
  public void countRead() {
    counts.setRelease(READ, read() + 1); // Pairs with read().
  }

  /**
   * The source calls it before each read. Returns how many elements it may read now, which is 0
   * while it must pause.
   */
  public long allowance() {
    long allowed = Long.MAX_VALUE;
    if (!isUnderWay()) {
      return allowed;
    }
    long read = read();
    for (Request request : requests) {
      if (request.target == UNKNOWN && backlog != null) {
        request.goal = Math.min(request.goal, read + request.queued);
        if (read < request.goal) {
          allowed = Math.min(allowed, request.goal - read);
        } else {
          setTarget(request, read);
        }
      }
      if (request.target != UNKNOWN && !hasDrained(request.target)) {
        allowed = 0;
      }
    }
    return allowed;
  }

  /**
   * The source calls it when a read has found its queue empty. That covers the flushes that it knew
   * of before the read.
   */
  public void afterFindingNothing() {
    if (isUnderWay()) {
      for (Request request : requests) {
        if (request.goal != UNKNOWN && request.target == UNKNOWN) {
          setTarget(request, read());
        }
      }
    }
  }

  /**
   * Returns whether the source must look at its queue again, for a flush that has no target yet.
   */
  public boolean needsSource() {
    return isUnderWay() && requests.stream().anyMatch(request -> request.target == UNKNOWN);
  }

  /** The source sets it while it waits for its queue, and holds no element. */
  public void setSourceIsWaiting(boolean waiting) {
    sourceIsWaiting = waiting;
  }

  // For the caller

  /** Returns false if the time ran out before the flush was done or {@code runIsOver}. */
  boolean flush(long timeoutNanos, BooleanSupplier runIsOver) throws InterruptedException {
    long deadline = Deadline.after(timeoutNanos);
    Request request = new Request(backlog == null ? 0 : backlog.getAsLong());
    // A source that waits on an empty queue holds no element, so it has nothing more to read.
    if (backlog == null || (request.queued == 0 && sourceIsWaiting)) {
      request.target = read();
    }
    if (hasDrained(request.target)) {
      return true;
    }
    WaitQueue own = new DerivedWaitQueue(List.of(progress));
    Waiter waiter = new Waiter();
    requests.add(request);
    underWay.incrementAndGet();
    try {
      own.add(waiter);
      startActions.forEach(Runnable::run);
      progress.wake();
      while (true) {
        own.prepareToPark(waiter);
        if (runIsOver.getAsBoolean() || hasDrained(request.target)) {
          return true;
        }
        long remaining = Deadline.remaining(deadline);
        if (remaining <= 0) {
          return false;
        }
        own.park(waiter, remaining);
        Checks.notInterrupted();
      }
    } finally {
      requests.remove(request);
      underWay.decrementAndGet();
      own.remove(waiter, () -> false);
      progress.wake();
    }
  }

  private long read() {
    return counts.get(READ);
  }

  private void setTarget(Request request, long target) {
    request.target = target;
    progress.wake();
  }

  private boolean hasDrained(long target) {
    if (target == UNKNOWN || drained.get() >= target) {
      return target != UNKNOWN;
    }
    long read = read();
    // The source may still hold an element that it has counted, so the first link must reach that
    // count.
    for (int i = 0; i < idleChecks.size(); i++) {
      if (!idleChecks.get(i).test(i == 0 ? read : 0)) {
        return false;
      }
    }
    drained.accumulateAndGet(read, Math::max);
    progress.wake();
    return true;
  }
}
