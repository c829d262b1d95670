package io.millrace.examples.jobs;

import io.millrace.BoundedQueue;
import io.millrace.pipeline.Pipeline;
import io.millrace.ring.RingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;

/**
 * Answers requests on four threads. Each caller gets a future, which is completed however the run
 * ends.
 */
public final class Replies<T, R> {
  private record Job<T, R>(T request, CompletableFuture<R> reply) {
    void abandon() {
      reply.completeExceptionally(new CancellationException("The service has stopped"));
    }
  }

  private final BoundedQueue<Job<T, R>> inbox = RingQueue.lockFree(1024);
  private final Pipeline.Handle run;

  public Replies(Pipeline.Mapper<T, R> service) {
    run = Pipeline.fromQueue(inbox).onDiscard(Job::abandon).start(4, job -> answer(job, service));
    var unused = run.completion().whenComplete((none, failure) -> abandonUnread());
  }

  /** Waits for room. Throws {@code QueueClosedException} once the run has ended. */
  public CompletableFuture<R> submit(T request) throws InterruptedException {
    Job<T, R> job = new Job<>(request, new CompletableFuture<>());
    inbox.put(job);
    return job.reply();
  }

  /** Returns the run, to flush or to stop it. */
  public Pipeline.Handle run() {
    return run;
  }

  private void answer(Job<T, R> job, Pipeline.Mapper<T, R> service) {
    try {
      job.reply().complete(service.apply(job.request()));
    } catch (Throwable failure) {
      job.reply().completeExceptionally(failure);
    }
  }

  private void abandonUnread() {
    inbox.close();
    for (Job<T, R> job = inbox.poll(); job != null; job = inbox.poll()) {
      job.abandon();
    }
  }
}
