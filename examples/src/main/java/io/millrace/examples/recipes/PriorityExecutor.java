package io.millrace.examples.recipes;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.millrace.locking.BoundedPriorityQueue;
import java.util.Comparator;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ThreadPoolExecutor;

/**
 * A thread pool with a bounded backlog that runs the most urgent task first, and equally urgent
 * ones in the order they came. A full backlog goes to the pool's rejection policy.
 *
 * <p>{@code invokeAny} and an {@code ExecutorCompletionService} lose the priority: they wrap each
 * task in a future of their own, which counts as 0.
 */
public final class PriorityExecutor extends ThreadPoolExecutor {
  /** Implement this beside Runnable or Callable. Lower runs sooner; other tasks count as 0. */
  public interface Prioritized {
    int priority();
  }

  public PriorityExecutor(int threads, int backlog) {
    super(
        threads,
        threads,
        0,
        SECONDS,
        BoundedPriorityQueue.orderedBy(
            backlog, Comparator.comparingInt(PriorityExecutor::priorityOf)));
  }

  // submit queues a future that wraps the task, so the future has to carry the priority.

  @Override
  protected <T> RunnableFuture<T> newTaskFor(Callable<T> task) {
    return new PrioritizedFuture<>(task, priorityOf(task));
  }

  @Override
  protected <T> RunnableFuture<T> newTaskFor(Runnable task, T result) {
    return new PrioritizedFuture<>(Executors.callable(task, result), priorityOf(task));
  }

  private static int priorityOf(Object task) {
    return task instanceof Prioritized prioritized ? prioritized.priority() : 0;
  }

  private static final class PrioritizedFuture<T> extends FutureTask<T> implements Prioritized {
    private final int priority;

    PrioritizedFuture(Callable<T> task, int priority) {
      super(task);
      this.priority = priority;
    }

    @Override
    public int priority() {
      return priority;
    }
  }
}
