package io.millrace.internal.wait;

import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Lets a queue's only reader sleep while a run of elements builds up. For when cores are short. */
public final class Dozer {
  /*
   * Pacing, without keeping the core
   *
   * A reader that has caught up with a fast writer parks, is woken by the next element, and catches
   * up again. The writer pays for each wake-up. A BatchingBackoff's pause would not help, because it keeps a
   * core that another thread needs. So the reader dozes: it sleeps until a long run is queued, or
   * for a short time at most.
   *
   * A doze that ends by time-out has only delayed elements. So only one that brought a long run
   * renews the credit; without credit, we try one doze in some thousands of elements.
   *
   * Nothing depends on the wake-up. If the writer misses the reader, the time-out ends the doze.
   */

  private final IntSupplier queued;
  private final int longRun;
  private volatile @Nullable Thread dozing;
  private volatile long dozes;
  private long readSinceDoze;
  private int credit;

  public Dozer(IntSupplier queued, int capacity) {
    this.queued = queued;
    this.longRun = Math.min(capacity / 2, Timing.LONG_RUN);
  }

  /** For the reader, when it has dealt with so many more elements. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the reader writes the count.
  public void afterReading(int count) {
    readSinceDoze += count;
    boolean mayDoze = credit > 0 || readSinceDoze >= Timing.ELEMENTS_BETWEEN_TRIAL_DOZES;
    if (mayDoze && longRun >= Timing.SHORTEST_DOZED_RUN && queued.getAsInt() < longRun / 8) {
      dozes++;
      dozing = Thread.currentThread();
      LockSupport.parkNanos(this, Timing.DOZE_NANOS);
      dozing = null;
      credit = queued.getAsInt() >= longRun ? Timing.PAUSES_ON_CREDIT : Math.max(0, credit - 1);
      readSinceDoze = 0;
    }
  }

  /** For a writer, after each element. */
  public void afterWriting() {
    Thread reader = dozing;
    if (reader != null && queued.getAsInt() >= longRun) {
      dozing = null;
      LockSupport.unpark(reader);
    }
  }

  /** Returns how often the reader has dozed. Any thread may ask. */
  public long dozes() {
    return dozes;
  }
}
