package io.millrace.internal.wait;

import static io.millrace.internal.util.Checks.FOREVER;
import static java.util.Objects.requireNonNull;

import io.millrace.internal.util.Checks;
import io.millrace.ring.WaitStrategy;
import org.jspecify.annotations.Nullable;

/**
 * What a blocking call does after its first attempt has failed. It spins if {@link AdaptiveSpin}
 * allows that, and then parks in the {@link WaitQueue}.
 *
 * <p>A thread that may park never yields. On a busy machine a yield gives away a whole time slice,
 * and no wake-up can shorten that.
 *
 * @param <E> the type of the elements
 */
public final class WaitLoop<E> {
  private final AdaptiveSpin spin = new AdaptiveSpin();
  private final Side<E> side;
  private final WaitQueue waitQueue;
  private final WaitStrategy strategy;

  public WaitLoop(Side<E> side, WaitQueue waitQueue, WaitStrategy strategy) {
    this.side = side;
    this.waitQueue = waitQueue;
    this.strategy = strategy;
  }

  /** Loads the code that waiting and waking need, so that neither has to on a full heap. */
  public static void preload() {
    Backoff.duringStall(1, WaitStrategy.ADAPTIVE);
    WaitQueue.preload();
  }

  /**
   * Repeats {@link Side#attempt} until it succeeds. Returns what moved, or null on time-out. A
   * negative time-out means that the caller's deadline passed that long ago.
   */
  public @Nullable E await(@Nullable E element, long timeoutNanos) throws InterruptedException {
    long start = System.nanoTime();
    long spinNanos = 0;
    int stalls = 0;
    boolean waited = false;
    Waiter waiter = null;
    try {
      while (true) {
        Checks.notInterrupted();
        side.checkNotEnded();
        long remaining = timeoutNanos == FOREVER ? FOREVER : timeoutNanos - since(start);
        if (side.mayProceed()) {
          E moved = side.attempt(element);
          if (moved != null || remaining < -Timing.GRACE_NANOS) {
            return moved;
          }
          stalls = backOffFromStall(stalls);
        } else if (remaining <= 0) {
          if (waited && waiter == null) {
            // Otherwise short time-outs would always be spent spinning.
            spin.learn(spinNanos, FOREVER);
          }
          return null;
        } else if (!waited) {
          waited = true;
          side.countWait();
          boolean maySpin = Spin.isAllowedBy(strategy) && side.threadsNeeded() <= Spin.CPUS;
          spinNanos = maySpin ? Math.min(spin.budgetNanos(), remaining) : 0;
          if (spinNanos > 0 && spinUntilReady(spinNanos)) {
            spin.learn(spinNanos, since(start));
          }
        } else {
          boolean firstPark = waiter == null && !Spin.replacesParking(strategy);
          waiter = firstPark ? newWaiter() : waiter;
          block(waiter, remaining);
          stalls = 0;
          if (firstPark) {
            learnFromPark(requireNonNull(waiter), spinNanos, start);
          }
        }
      }
    } finally {
      if (waiter != null) {
        waitQueue.remove(waiter, side);
      }
    }
  }

  /**
   * Call it when an attempt has failed although the side may proceed. Returns the number of the
   * next round. That is 0 again if the side has moved, because then other threads were quicker and
   * none has stalled.
   */
  public int backOffFromStall(int round) {
    long before = side.moved();
    Backoff.duringStall(round, strategy);
    return side.moved() == before ? round + 1 : 0;
  }

  private Waiter newWaiter() {
    Waiter waiter = new Waiter();
    waitQueue.add(waiter);
    return waiter;
  }

  private void learnFromPark(Waiter waiter, long spinNanos, long start) {
    if (waiter.virtual) {
      spin.learnOfVirtualPark(spinNanos);
    } else {
      spin.learn(spinNanos, waitQueue.wokenAfter(start));
    }
  }

  /** As with the JDK's queues, only an untimed wait makes a fork-join pool add a thread. */
  private void block(@Nullable Waiter waiter, long nanos) throws InterruptedException {
    if (nanos == FOREVER && PoolBlocker.isOnPoolThread()) {
      new PoolBlocker() {
        @Override
        protected void await() {
          parkOrYield(waiter, nanos);
        }
      }.run();
    } else {
      parkOrYield(waiter, nanos);
    }
  }

  private void parkOrYield(@Nullable Waiter waiter, long nanos) {
    if (waiter == null) {
      spinAndYield(nanos);
    } else {
      long untilRecheck = waitQueue.prepareToPark(waiter);
      waitQueue.park(waiter, side.isReady() ? 0 : Math.min(nanos, untilRecheck));
    }
  }

  private boolean spinUntilReady(long nanos) {
    long start = System.nanoTime();
    while (since(start) < nanos) {
      Spin.pause(Timing.SPIN_STEP_NANOS);
      if (side.mayProceed()) {
        return true;
      }
    }
    return false;
  }

  private void spinAndYield(long nanos) {
    long start = System.nanoTime();
    spinUntilReady(Spin.ONE_CPU ? 0 : Math.min(nanos, 2 * Timing.PARK_COST_NANOS));
    while (!side.isReady() && since(start) < nanos && !Thread.currentThread().isInterrupted()) {
      Thread.yield();
    }
  }

  private static long since(long startNanos) {
    return System.nanoTime() - startNanos;
  }
}
