package io.millrace.internal.pipeline.run;

import io.millrace.internal.util.Checks;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Lets one thread at a time wait for a condition that other threads make true. */
public final class Doorbell {
  /*
   * A Semaphore or a Condition would not do: with no memory to join its line, a thread on JDK 25
   * waits on and ignores interrupts, so a stop could not end it.
   *
   * The waiter writes `wakeWanted` and then reads the condition; a ringer does the reverse. If all
   * four accesses are volatile, one sees the other. A ringer clears the flag before it reads
   * `waiter`, so if it clears a later waiter's request, it wakes that one, who asks again.
   */

  private final Stage stage;
  private volatile @Nullable Thread waiter;
  private volatile boolean wakeWanted;

  /** A wait ends, by throwing, when {@code stage} is stopped. */
  public Doorbell(Stage stage) {
    this.stage = stage;
    stage.onStop(this::ring);
  }

  /**
   * Waits until {@code nanosLeft} gives 0 or less. It gives {@link Checks#FOREVER} while only a
   * ring can change that.
   */
  public void await(LongSupplier nanosLeft) throws InterruptedException {
    while (nanosLeft.getAsLong() > 0) {
      stage.checkNotStopped();
      Checks.notInterrupted();
      waiter = Thread.currentThread();
      wakeWanted = true;
      long nanos = stage.isStopped() ? 0 : nanosLeft.getAsLong();
      if (nanos == Checks.FOREVER) {
        LockSupport.park(this);
      } else {
        LockSupport.parkNanos(this, nanos);
      }
      wakeWanted = false;
    }
  }

  /** Call it after each change that may have made the condition true. */
  public void ring() {
    if (wakeWanted) {
      wakeWanted = false;
      LockSupport.unpark(waiter);
    }
  }
}
