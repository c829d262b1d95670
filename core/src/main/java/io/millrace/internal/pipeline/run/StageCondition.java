package io.millrace.internal.pipeline.run;

import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.DerivedWaitQueue;
import io.millrace.internal.wait.Readiness;
import io.millrace.internal.wait.WaitQueue;
import io.millrace.internal.wait.Waiter;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Lets one thread of a stage at a time wait for a condition that other threads make true. A stop of
 * the stage ends the wait with an exception.
 *
 * <p>A Semaphore would not do. On JDK 25, a thread that has no memory to join its queue ignores
 * interrupts, so a stop could not end its wait.
 */
public final class StageCondition {
  private final Stage stage;
  private final WaitQueue waitQueue;

  /** Made in advance, so that waiting needs no memory. */
  private final Waiter waiter = new Waiter();

  private final Readiness nobodyElseWaits = () -> false;

  public StageCondition(Stage stage) {
    this(stage, new WaitQueue(/* singleWaker= */ false));
  }

  /** For a condition that depends on the progress of flushes. */
  public static StageCondition observingFlushes(Stage stage) {
    return observing(stage.flushes().progress, stage);
  }

  /** For a condition that can also change whenever {@code source} is woken. */
  static StageCondition observing(WaitQueue source, Stage stage) {
    return new StageCondition(stage, new DerivedWaitQueue(List.of(source)));
  }

  private StageCondition(Stage stage, WaitQueue waitQueue) {
    this.stage = stage;
    this.waitQueue = waitQueue;
    stage.onStop(this::signal);
  }

  /** Waits until {@code condition} is true. That must not park, since it could use up a wake-up. */
  public void await(BooleanSupplier condition) throws InterruptedException {
    if (condition.getAsBoolean()) {
      return;
    }
    waitQueue.add(waiter);
    try {
      do {
        stage.checkNotStopped();
        Checks.notInterrupted();
        long untilRecheck = waitQueue.prepareToPark(waiter);
        waitQueue.park(waiter, stage.isStopped() || condition.getAsBoolean() ? 0 : untilRecheck);
      } while (!condition.getAsBoolean());
    } finally {
      waitQueue.remove(waiter, nobodyElseWaits);
    }
  }

  /** Call it after each volatile write that may have made the condition true. */
  public void signal() {
    waitQueue.wake();
  }
}
