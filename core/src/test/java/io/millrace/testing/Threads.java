package io.millrace.testing;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.lang.ref.Reference;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Starts test threads and waits for conditions, always with a time limit. */
public final class Threads {
  static final long LIMIT_SECONDS = 60;

  private Threads() {}

  /** Work without a result. */
  public interface Action {
    void run() throws Exception;
  }

  public static <T> Background<T> inBackground(Callable<T> work) {
    return new Background<>(work, Thread::new);
  }

  public static Background<Object> runInBackground(Action work) {
    return inBackground(callable(work));
  }

  public static Callable<Object> callable(Action work) {
    return () -> {
      work.run();
      return "done";
    };
  }

  /** Runs them all at once, and fails as soon as one does. */
  public static void together(ThreadFactory factory, List<Action> actions) {
    List<Background<Object>> started =
        actions.stream().map(action -> new Background<>(callable(action), factory)).toList();
    try {
      for (Background<Object> each : started) {
        awaitUntil(
            () -> {
              started.stream().filter(Background::isDone).forEach(Background::result);
              return each.isDone();
            });
      }
    } finally {
      started.forEach(Background::interrupt);
    }
  }

  public static void together(Action... actions) {
    together(Thread::new, List.of(actions));
  }

  public static void awaitUntil(BooleanSupplier condition) {
    long start = System.nanoTime();
    for (int looks = 1; !condition.getAsBoolean(); looks++) {
      if (System.nanoTime() - start > SECONDS.toNanos(LIMIT_SECONDS)) {
        throw new AssertionError("The condition did not come true in time");
      }
      LockSupport.parkNanos(Math.min(looks * 20_000L, 5_000_000));
    }
  }

  public static void awaitCollected(Reference<?> reference) {
    awaitUntil(
        () -> {
          System.gc();
          return reference.get() == null;
        });
  }

  /** Skips the calling test on a JDK without virtual threads. */
  public static ThreadFactory virtualThreads() throws ReflectiveOperationException {
    assumeTrue(Runtime.version().feature() >= 21, "Needs virtual threads");
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    return (ThreadFactory)
        Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
  }
}
