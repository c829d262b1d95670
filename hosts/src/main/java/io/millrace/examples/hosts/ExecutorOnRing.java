package io.millrace.examples.hosts;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.millrace.ring.RingQueue;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;

/** An ordinary fixed thread pool whose bounded backlog is a {@code RingQueue.lockFree}. */
public final class ExecutorOnRing {
  private ExecutorOnRing() {}

  /** Shut the pool down as always, and never close its queue: its workers do not expect that. */
  public static ThreadPoolExecutor create(
      int threads, int backlog, RejectedExecutionHandler whenFull) {
    // The keep-alive applies only after allowCoreThreadTimeOut(true), which refuses one of 0.
    return new ThreadPoolExecutor(
        threads, threads, 60, SECONDS, RingQueue.lockFree(backlog), whenFull);
  }
}
