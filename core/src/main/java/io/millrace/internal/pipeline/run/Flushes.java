package io.millrace.internal.pipeline.run;

import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.Deadline;
import io.millrace.internal.wait.DerivedWaitQueue;
import io.millrace.internal.wait.Readiness;
import io.millrace.internal.wait.WaitQueue;
import io.millrace.internal.wait.Waiter;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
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
   * If many threads each insert and flush, a pause for each would move the elements one at a time.
   * So a flush that begins during another lets the source read on to the goals of later flushes,
   * and they all share one pause. It allows no more extra elements than were queued at its own call.
   *
   * Callers wait in one wait queue, so each step of the run wakes only the oldest. That one looks at
   * the links for all of them. Whoever raises `drained` or sets a target unparks those that are done.
   *
   * A run that is ending needs no special case. A flush that it leaves unfinished ends with the
   * run's outcome.
   */

  private static final long UNKNOWN = Long.MAX_VALUE;

  private static final Readiness ANOTHER_TAKES_OVER = () -> true;

  /** The count changes with every element, so it has a cache line of padding on each side. */
  private static final int READ = 16;

  /** Woken after anything that a flush, or a source that has paused, may be waiting for. */
  final WaitQueue progress = new WaitQueue(/* singleWaker= */ false);

  private final WaitQueue callers = new DerivedWaitQueue(List.of(progress));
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
    final Thread caller = Thread.currentThread();

    // The caller sets these two before it shares the request.
    long queued;

    /** Up to this count the source may read beyond the goal, for other flushes. */
    long latestPause;

    /** The count up to which the source must read. Only the source uses it. */
    long goal = UNKNOWN;

    volatile long target = UNKNOWN;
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
    if (!isUnderWay()) {
      return Long.MAX_VALUE;
    }
    long read = read();
    long pause = nextPause(read);
    if (pause <= read) {
      setTargets(read);
      pause = nextPause(read);
    }
    for (Request request : requests) {
      if (request.target != UNKNOWN && !isDone(request)) {
        return 0;
      }
    }
    return pause - read;
  }

  /**
   * The source calls it when a read has found its queue empty. That covers the flushes that it knew
   * of before the read.
   */
  public void afterFindingNothing() {
    if (isUnderWay()) {
      setTargets(UNKNOWN - 1);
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
    Request request = newRequest();
    if (isDone(request)) {
      return true;
    }
    Waiter waiter = new Waiter();
    callers.add(waiter);
    underWay.incrementAndGet();
    try {
      requests.add(request);
      startActions.forEach(Runnable::run);
      progress.wake();
      while (true) {
        callers.prepareToPark(waiter);
        if (runIsOver.getAsBoolean() || isDone(request)) {
          return true;
        }
        long remaining = Deadline.remaining(deadline);
        if (remaining <= 0) {
          return false;
        }
        callers.park(waiter, remaining);
        Checks.notInterrupted();
      }
    } finally {
      requests.remove(request);
      underWay.decrementAndGet();
      callers.remove(waiter, ANOTHER_TAKES_OVER);
      progress.wake();
    }
  }

  private Request newRequest() {
    Request request = new Request();
    long read = read();
    request.queued = backlog == null ? 0 : backlog.getAsLong();
    // Its own backlog, and as many again.
    request.latestPause = isUnderWay() ? read + 2 * request.queued : 0;
    // A source that waits on an empty queue holds no element, so it has nothing more to read.
    if (backlog == null || (request.queued == 0 && sourceIsWaiting)) {
      request.target = read();
    }
    return request;
  }

  private long read() {
    return counts.get(READ);
  }

  /**
   * Returns the highest goal that every flush without a target allows, or UNKNOWN if none waits.
   */
  private long nextPause(long read) {
    long latest = UNKNOWN;
    for (Request request : requests) {
      if (request.target == UNKNOWN) {
        request.goal = Math.min(request.goal, read + request.queued);
        latest = Math.min(latest, Math.max(request.goal, request.latestPause));
      }
    }
    long pause = -1;
    for (Request request : requests) {
      if (request.target == UNKNOWN && request.goal <= latest) {
        pause = Math.max(pause, request.goal);
      }
    }
    return pause < 0 ? UNKNOWN : pause;
  }

  /** Makes the source's count the target of each flush whose goal is at most {@code reached}. */
  private void setTargets(long reached) {
    boolean any = false;
    for (Request request : requests) {
      if (request.target == UNKNOWN && request.goal <= reached) {
        request.target = read();
        any = true;
      }
    }
    if (any) {
      announceProgress();
    }
  }

  /** It looks at the links even if the request has no target, since another may have one. */
  private boolean isDone(Request request) {
    if (request.target > drained.get()) {
      recordIfDrained();
    }
    return request.target <= drained.get();
  }

  private void recordIfDrained() {
    long read = read();
    // The source may still hold an element that it has counted, so the first link must reach that
    // count.
    for (int i = 0; i < idleChecks.size(); i++) {
      if (!idleChecks.get(i).test(i == 0 ? read : 0)) {
        return;
      }
    }
    if (drained.getAndAccumulate(read, Math::max) < read) {
      announceProgress();
    }
  }

  private void announceProgress() {
    progress.wake();
    for (Request request : requests) {
      if (request.target <= drained.get()) {
        LockSupport.unpark(request.caller);
      }
    }
  }
}
