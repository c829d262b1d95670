package io.millrace.internal.wait;

import static io.millrace.internal.util.Checks.FOREVER;

import io.millrace.internal.util.Checks;
import io.millrace.ring.WaitStrategy;
import org.jspecify.annotations.Nullable;

/**
 * What a blocking call does when its first attempt has failed: spin if the {@link AdaptiveSpin}
 * says so, then park among the {@link WaitQueue}. A thread that may park never yields. On a busy
 * machine that gives away a whole time slice, and nobody can call the thread back.
 *
 * @param <E> the type of the elements
 */
public final class WaitLoop<E> {
  private final AdaptiveSpin spinner = new AdaptiveSpin();
  private final Side<E> side;
  private final Parking<?> parking;
  private final WaitStrategy strategy;

  public WaitLoop(Side<E> side, Parking<?> parking, WaitStrategy strategy) {
    this.side = side;
    this.parking = parking;
    this.strategy = strategy;
  }

  /** Loads what waiting and waking need, so that neither first does so on a full heap. */
  public static void preload() {
    Spin.replacesParking(WaitStrategy.SPIN);
    Backoff.duringStall(1, WaitStrategy.ADAPTIVE);
    WaitQueue.preload();
  }

  /** Repeats {@link Side#attempt} until it succeeds. Returns what moved, or null on time-out. */
  public @Nullable E await(@Nullable E element, long timeoutNanos) throws InterruptedException {
    return await(parking, element, timeoutNanos);
  }

  private <P> @Nullable E await(Parking<P> sleepers, @Nullable E element, long timeoutNanos)
      throws InterruptedException {
    long start = System.nanoTime();
    long spinNanos = 0;
    int stalls = 0;
    boolean waited = false;
    P place = null;
    try {
      while (true) {
        Checks.notInterrupted();
        side.checkNotEnded();
        long remaining = timeoutNanos == FOREVER ? FOREVER : timeoutNanos - since(start);
        if (side.mayProceed()) {
          E moved = side.attempt(element);
          if (moved != null || remaining < -Timing.STALL_GRACE_NANOS) {
            return moved;
          }
          stalls = outwaitStall(stalls);
        } else if (remaining <= 0) {
          if (waited && place == null) {
            spinner.learn(spinNanos, FOREVER); // Or short time-outs would be spun out for ever.
          }
          return null;
        } else if (!waited) {
          waited = true;
          side.countWait();
          spinNanos = Spin.isAllowedBy(strategy) ? Math.min(spinner.budgetNanos(), remaining) : 0;
          if (spinNanos > 0 && spinUntilReady(spinNanos)) {
            spinner.learn(spinNanos, since(start));
          }
        } else {
          boolean firstPark = place == null && !Spin.replacesParking(strategy);
          boolean virtual = firstPark && VirtualThreads.isCurrent(); // Now, as it can allocate.
          place = firstPark ? sleepers.join() : place;
          block(sleepers, place, remaining);
          stalls = 0;
          if (virtual) {
            spinner.learnOfVirtualPark(spinNanos);
          } else if (firstPark) {
            spinner.learn(spinNanos, sleepers.wokenAfter(start));
          }
        }
      }
    } finally {
      if (place != null) {
        sleepers.leave(side, place);
      }
    }
  }

  /**
   * Call when an attempt failed although the side may proceed. Returns the next round, which starts
   * again from 0 if the side has moved: then rivals were quicker, and nobody has stalled.
   */
  public int outwaitStall(int round) {
    long before = side.moved();
    Backoff.duringStall(round, strategy);
    return side.moved() == before ? round + 1 : 0;
  }

  /** As with the JDK's queues, only an untimed wait makes a fork-join pool add a thread. */
  private <P> void block(Parking<P> sleepers, @Nullable P place, long nanos)
      throws InterruptedException {
    if (nanos == FOREVER && PoolBlocker.isOnPoolThread()) {
      new PoolBlocker() {
        @Override
        protected void await() {
          parkOrSpin(sleepers, place, nanos);
        }
      }.run();
    } else {
      parkOrSpin(sleepers, place, nanos);
    }
  }

  private <P> void parkOrSpin(Parking<P> sleepers, @Nullable P place, long nanos) {
    if (place == null) {
      spinAndYield(nanos);
    } else {
      sleepers.park(side, place, nanos);
    }
  }

  private boolean spinUntilReady(long nanos) {
    long start = System.nanoTime();
    while (since(start) < nanos) {
      Spin.pause(Timing.NANOS_BETWEEN_LOOKS);
      if (side.mayProceed()) {
        return true;
      }
    }
    return false;
  }

  private void spinAndYield(long nanos) {
    long start = System.nanoTime();
    spinUntilReady(Spin.ONE_CPU ? 0 : Math.min(nanos, Timing.YIELD_AFTER_NANOS));
    while (!side.mayProceed() && since(start) < nanos && !Thread.currentThread().isInterrupted()) {
      side.checkNotEnded();
      Thread.yield();
    }
  }

  private static long since(long startNanos) {
    return System.nanoTime() - startNanos;
  }
}
