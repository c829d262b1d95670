package io.millrace.examples.recipes;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.millrace.locking.FairQueue;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadPoolExecutor;

/**
 * A thread pool that serves its tenants in turn. A tenant that floods it is refused, and delays
 * another's next task by only one task of its own. Tenants may come and go.
 */
public final class TenantPool {
  /** The pool's own {@code submit} would wrap a task in a FutureTask, which hides its tenant. */
  private static final class TenantTask<T> extends FutureTask<T> {
    private final Object tenant;

    TenantTask(Object tenant, Callable<T> work) {
      super(work);
      this.tenant = requireNonNull(tenant, "tenant");
    }
  }

  private final ThreadPoolExecutor pool;

  /** At most {@code backlog} tasks wait in all, and {@code backlogEach} for one tenant. */
  public TenantPool(int threads, int backlog, int backlogEach) {
    FairQueue<Runnable> waiting =
        FairQueue.byKey(backlog, backlogEach, task -> ((TenantTask<?>) task).tenant);
    pool = new ThreadPoolExecutor(threads, threads, 0, SECONDS, waiting);
  }

  /**
   * Throws {@code RejectedExecutionException} if either backlog is full, or the pool is shut down.
   * A task that is cancelled while it waits counts towards the backlogs until its turn comes.
   */
  public <T> Future<T> submit(Object tenant, Callable<T> work) {
    TenantTask<T> task = new TenantTask<>(tenant, work);
    pool.execute(task);
    return task;
  }

  /** Refuses new tasks, and returns whether the others finished in time. */
  public boolean shutdown(Duration timeout) throws InterruptedException {
    pool.shutdown();
    return pool.awaitTermination(NANOSECONDS.convert(timeout), NANOSECONDS);
  }
}
