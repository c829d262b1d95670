package io.millrace.testing;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeoutException;

/** Work on a thread of its own, whose outcome a test can wait for. */
public final class Background<T> {
  private final FutureTask<T> task;
  private final Thread thread;

  Background(Callable<T> work, ThreadFactory factory) {
    task = new FutureTask<>(work);
    thread = factory.newThread(task);
    thread.setDaemon(true);
    thread.start();
  }

  public T result() {
    try {
      return task.get(Threads.LIMIT_SECONDS, SECONDS);
    } catch (InterruptedException | ExecutionException | TimeoutException e) {
      throw new AssertionError("The background work gave no result", e);
    }
  }

  public Throwable failure() {
    return assertThrows(ExecutionException.class, () -> task.get(Threads.LIMIT_SECONDS, SECONDS))
        .getCause();
  }

  public boolean isDone() {
    return task.isDone();
  }

  public boolean isParked() {
    Thread.State state = thread.getState();
    return state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
  }

  public void interrupt() {
    thread.interrupt();
  }

  public Thread thread() {
    return thread;
  }
}
