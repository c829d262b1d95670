package io.millrace.internal.wait;

import io.millrace.ring.WaitStrategy;
import java.util.concurrent.locks.LockSupport;

/** Short delays for a thread that another thread is in the way of. Nobody signals their end. */
public final class Backoff {
  /** Steps aside, so that the winner keeps the contested cache line for a run of its own. */
  public static final Runnable AFTER_LOST_RACE = new StepAside();

  private Backoff() {}

  /** Pauses before another try at a held lock. Returns false, at once, if it is time to park. */
  public static boolean beforeRetryingLock(int retries) {
    if (Spin.ONE_CPU || retries >= Timing.LOCK_RETRIES) {
      return false;
    }
    Spin.pause(Timing.LOCK_RETRY_NANOS);
    return true;
  }

  /**
   * Waits for a thread that is half-way through an operation. That takes nanoseconds unless it has
   * lost its CPU, so later rounds sleep. A yield would cost a whole time slice on a busy machine.
   */
  public static void duringStall(int round, WaitStrategy strategy) {
    long naps = round + 1L - Timing.STALL_SPINS;
    if (round == 0) {
      Thread.onSpinWait(); // Often there was no stall: the queue changed between two looks.
    } else if (naps <= 0) {
      Spin.pause(Spin.ONE_CPU ? 0 : Timing.STALL_SPIN_NANOS);
    } else if (Spin.replacesParking(strategy)) {
      Thread.yield();
    } else {
      nap(Math.min(naps * Timing.NAP_STEP_NANOS, Timing.LONGEST_NAP_NANOS));
    }
  }

  /** Sets an interrupt aside meanwhile, or every nap would end at once and the wait be a spin. */
  private static void nap(long nanos) {
    boolean interrupted = Thread.interrupted();
    if (interrupted) {
      LockSupport.parkNanos(1); // Uses up the permit that came with the interrupt.
    }
    LockSupport.parkNanos(nanos);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static final class StepAside implements Runnable {
    @Override
    public void run() {
      if (!Spin.ONE_CPU) {
        Spin.pause(Timing.STEP_ASIDE_NANOS);
      }
    }
  }
}
