package io.millrace.internal.wait;

import java.util.concurrent.locks.LockSupport;

/**
 * Has busy virtual threads free a carrier now and then, since nothing preempts them. It does
 * nothing on a platform thread. Each belongs to one thread.
 */
public final class CarrierShare {
  /*
   * A yield would not do. Two threads that yield to each other keep their carrier's own queue
   * filled, and it never looks at the queue where new threads and time-outs wait. So the thread
   * parks for a moment.
   *
   * One free carrier lets waiting threads run, whichever thread has freed it. So all take turns on
   * one clock, and thousands of workers that block anyway pay next to nothing.
   */

  private static volatile long lastParkNanos = System.nanoTime();

  private boolean platformThread;
  private int run = 1;
  private int untilLook;
  private long lastLookNanos = System.nanoTime();

  public void afterElement() {
    if (!platformThread && --untilLook <= 0) {
      look();
    }
  }

  private void look() {
    platformThread = !VirtualThreads.isCurrent();
    long now = System.nanoTime();
    run =
        now - lastLookNanos < Timing.WAKE_UP_NANOS
            ? Math.min(2 * run, Timing.MOST_ELEMENTS_PER_CLOCK_READ)
            : 1;
    untilLook = run;
    lastLookNanos = now;
    if (!platformThread && now - lastParkNanos >= Timing.SHORTEST_TIME_SLICE_NANOS) {
      lastParkNanos = now;
      LockSupport.parkNanos(this, Timing.WAKE_UP_NANOS);
    }
  }
}
