package io.millrace.internal.wait;

import java.util.concurrent.locks.LockSupport;

/**
 * Makes busy virtual threads give up a carrier now and then, since nothing preempts them. It does
 * nothing on a platform thread. Each instance belongs to one thread.
 */
public final class CarrierShare {
  /*
   * A yield would not do. Two threads that yield to each other keep their carrier's own queue
   * filled, so it never looks at the queue in which new threads and time-outs wait. So the thread
   * parks for a moment.
   */

  private static final TimeSlice SHARED = new TimeSlice(System.nanoTime());

  private boolean platformThread;
  private int elementsPerCheck = 1;
  private int untilCheck;
  private long lastCheckNanos = System.nanoTime();

  public void afterElement() {
    if (!platformThread && --untilCheck <= 0) {
      check();
    }
  }

  private void check() {
    platformThread = !VirtualThreads.isCurrent();
    long now = System.nanoTime();
    boolean quick = now - lastCheckNanos < Timing.WAKE_UP_NANOS;
    elementsPerCheck =
        quick ? Math.min(2 * elementsPerCheck, Timing.MOST_ELEMENTS_PER_CLOCK_READ) : 1;
    untilCheck = elementsPerCheck;
    lastCheckNanos = now;
    if (!platformThread && SHARED.endIfOver(now)) {
      // After a shorter park, the thread would be back before its carrier had looked for another.
      LockSupport.parkNanos(this, Timing.WAKE_UP_NANOS);
      SHARED.afterPark(now, System.nanoTime());
    }
  }

  /**
   * The time between two parks. All threads share it, because one free carrier lets waiting threads
   * run, whichever thread has freed it.
   *
   * <p>A short park lasts about 0.1 ms on Linux and up to 16 ms on Windows. So a slice is a
   * multiple of what parks really take. A park also looks long when other virtual threads use the
   * carrier meanwhile, and then a longer slice would hurt them. So once several parks in a row have
   * been quick, the timer is known to be fine, and the slice stays short. Threads race to update
   * it, which affects only timing.
   */
  static final class TimeSlice {
    private static final int PARKS_PER_SLICE = 16;

    private static final int QUICK_PARKS_AS_PROOF = 4;

    private volatile long startNanos;
    private volatile long lengthNanos = Timing.SHORTEST_TIME_SLICE_NANOS;
    private int quickParks;

    TimeSlice(long nowNanos) {
      this.startNanos = nowNanos;
    }

    /** Returns whether the caller should park. If so, the next slice begins. */
    boolean endIfOver(long nowNanos) {
      boolean over = nowNanos - startNanos >= lengthNanos;
      if (over) {
        startNanos = nowNanos;
      }
      return over;
    }

    void afterPark(long parkStartNanos, long nowNanos) {
      long parkNanos = nowNanos - parkStartNanos;
      if (quickParks >= QUICK_PARKS_AS_PROOF || parkNanos < Timing.WAKE_UP_NANOS) {
        return; // A park that ended early tells nothing about the timer.
      }
      quickParks = parkNanos < Timing.SHORTEST_TIME_SLICE_NANOS / 8 ? quickParks + 1 : 0;
      // The slice began with the latest park of any thread. Before that, the carrier was not idle.
      long idleNanos = quickParks > 0 ? 0 : nowNanos - startNanos;
      lengthNanos =
          Math.max(
              Timing.SHORTEST_TIME_SLICE_NANOS,
              Math.min(PARKS_PER_SLICE * idleNanos, Timing.LONGEST_TIME_SLICE_NANOS));
    }
  }
}
