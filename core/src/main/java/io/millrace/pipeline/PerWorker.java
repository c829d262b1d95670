package io.millrace.pipeline;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.pipeline.run.Worker;
import java.util.concurrent.Callable;

/**
 * A resource of which each thread of a pipeline has its own, such as a database connection or a
 * parser.
 *
 * <pre>{@code
 * PerWorker<java.io.Writer> log = PerWorker.of(() -> java.io.Writer.nullWriter());
 * pipeline.forEach(4, request -> log.get().write(request + "\n"));
 * }</pre>
 *
 * <p>The first {@link #get} on a thread of a run opens one. That thread closes it when its work
 * ends, however the run ends, and is not interrupted while it does so. {@code forEach} and {@link
 * Pipeline.Handle#await()} wait for every close, and a {@code close} that throws fails the run. The
 * resource is not told the run's outcome, so commit a transaction in the sink and not in {@code
 * close}.
 *
 * <p>One instance can serve any number of stages and runs. A thread closes its resources in the
 * reverse of the order in which it opened them.
 *
 * @param <R> the type of the resource
 */
public final class PerWorker<R extends AutoCloseable> {
  private final Callable<? extends R> open;

  private PerWorker(Callable<? extends R> open) {
    this.open = open;
  }

  /**
   * Returns an instance that calls {@code open} on each thread that needs the resource. It opens
   * nothing yet.
   */
  public static <R extends AutoCloseable> PerWorker<R> of(Callable<? extends R> open) {
    return new PerWorker<>(requireNonNull(open, "open"));
  }

  /**
   * Returns the calling thread's resource, and opens it if this is the first call. If opening
   * fails, this throws that exception, and the next call tries again.
   *
   * @throws IllegalStateException if the caller is not a thread of a pipeline, or has begun to
   *     close its resources. That may be so in a discard handler.
   */
  public R get() throws Exception {
    return Worker.resourcesOfThisThread().get(this, open);
  }
}
