package io.millrace.internal.wait;

import io.millrace.ring.WaitStrategy;
import java.util.concurrent.locks.LockSupport;

/** Short delays for a thread that has to wait for another one, which will not wake it. */
public final class Backoff {
  /** Pauses after a failed CAS, so that the winner keeps the cache line for several calls. */
  public static final Runnable AFTER_LOST_RACE = new PauseAfterLostRace();

  private Backoff() {}

  /** Pauses before another try at a held lock. Returns false, at once, if it is time to park. */
  public static boolean beforeRetryingLock(int retries) {
    if (Spin.ONE_CPU || retries >= Timing.LOCK_RETRIES) {
      return false;
    }
    Spin.pause(Timing.PARK_COST_NANOS / 2);
    return true;
  }

  /**
   * Waits for a thread that is half-way through an operation. That takes nanoseconds unless the
   * thread has lost its CPU, so later rounds park for longer and longer. A yield would cost a whole
   * time slice on a busy machine.
   */
  public static void duringStall(int round, WaitStrategy strategy) {
    long parks = round + 1L - Timing.STALL_SPINS;
    if (round == 0) {
      // Often there was no stall, and the queue only changed between two looks.
      Thread.onSpinWait();
    } else if (parks <= 0) {
      Spin.pause(Spin.ONE_CPU ? 0 : Timing.SPIN_STEP_NANOS);
    } else if (Spin.replacesParking(strategy)) {
      Thread.yield();
    } else {
      parkUninterruptibly(
          Math.min(parks * Timing.WAKE_UP_NANOS / 2, Timing.LONGEST_STALL_PARK_NANOS));
    }
  }

  /** Clears the interrupt flag meanwhile, because otherwise every park would end at once. */
  private static void parkUninterruptibly(long nanos) {
    boolean interrupted = Thread.interrupted();
    if (interrupted) {
      LockSupport.parkNanos(1); // Uses up the permit that came with the interrupt.
    }
    LockSupport.parkNanos(nanos);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static final class PauseAfterLostRace implements Runnable {
    @Override
    public void run() {
      if (!Spin.ONE_CPU) {
        Spin.pause(Timing.LOST_RACE_NANOS);
      }
    }
  }
}
