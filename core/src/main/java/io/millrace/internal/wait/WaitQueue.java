package io.millrace.internal.wait;

import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.ThreadLine.Place;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The threads that are parked on one side of a queue, and the way they are woken. */
public final class WaitQueue extends Parking<Place> {
  /*
   * Parking without lost wake-ups
   *
   *     waiter                            waker, on the other side
   *     1. join the line
   *     2. write wakeWanted = true        a. insert or remove an element
   *     3. look at the queue              b. read wakeWanted
   *     4. park if there is nothing       c. if set: clear it, unpark the first in line
   *
   * Steps 2, 3, a and b are volatile accesses, so all threads agree on one order of them. Either
   * 2 comes before b, and the waiter is woken, or a comes before 3, and it does not park. An unpark
   * that arrives between 3 and 4 is remembered by LockSupport.
   *
   * Clearing the flag means one wake-up is under way at a time: a burst of offers pays for a
   * single unpark, not for one each. The woken thread takes over the duty to wake the next.
   *
   * Invariant: while a thread is parked here, either wakeWanted is set, or some thread in the line
   * is about to run steps 2 and 3 again. It does so before it parks, and also when it leaves,
   * whether by success, time-out, interrupt or close. So no wake-up leaves with it.
   *
   * A waker that has its side to itself does step a with a release store, because a fence halves
   * its speed. Step b can then overtake step a, and both threads miss each other. So once it has
   * noticed a sleeper, it says so in `fencing`, and puts a fence between a and b until the line is
   * empty. Until then the first in line, and no other, keeps watch: it parks with a time-out, so a
   * miss is a delay and never a hang. If it leaves, it wakes the next to take over the watch.
   *
   * Only a store that was in flight when wakeWanted went up can be missed. So the watch ends with a
   * look a second after that, and starts again if the flag was cleared and has to go up anew. That
   * asks more than Java promises: that a store lands within a second, and that the compiler leaves
   * steps a and b in their order, as HotSpot does.
   *
   * Progress: the waker takes no lock of ours, never loops, and allocates nothing.
   */

  private final ThreadLine line = new ThreadLine();
  private final boolean wakerIsAlone;
  private final @Nullable SharedWaker sharedWaker;
  private volatile boolean wakeWanted;

  /** Only a waker that is alone writes this. */
  private volatile boolean fencing;

  /** A hint for the spinner, which any value suits. */
  private long lastWakeNanos;

  /** {@code wakerIsAlone}: the other side ends its calls with a release store, not with a CAS. */
  public WaitQueue(boolean wakerIsAlone) {
    this.wakerIsAlone = wakerIsAlone;
    this.sharedWaker = null;
  }

  /** For one of many lines that are woken together, behind a CAS. */
  public WaitQueue(SharedWaker sharedWaker) {
    this.wakerIsAlone = false;
    this.sharedWaker = sharedWaker;
  }

  static void preload() {
    WaitQueue nobody = new WaitQueue(true);
    nobody.line.leave(nobody.join());
    nobody.fenceOrStopFencing();
    nobody.wakeFirst();
    LockSupport.unpark(null); // Links the call that an empty line did not reach.
  }

  /** Step b alone. */
  public boolean wantsWake() {
    return wakeWanted;
  }

  /** Steps b and c. Call after each change that these threads may be waiting for. */
  public void wake() {
    if (fencing) {
      fenceOrStopFencing();
    }
    if (wakeWanted) {
      if (wakerIsAlone) {
        fencing = true;
      }
      wakeFirst();
    }
  }

  /** As {@link #wake}, after a CAS that may not be the last that these threads are waiting for. */
  public void wakeIfReady(Readiness side) {
    if (wakeWanted && side.mayProceed()) {
      wakeFirst();
    }
  }

  /** Call after closing the queue. Only the first call has anything to do. */
  public void wakeAll() {
    line.unparkAll();
  }

  @Override
  Place join() {
    return line.join();
  }

  /** Steps 2 to 4. */
  @Override
  void park(Readiness side, Place place, long nanos) {
    long watchNanos = askToBeWoken(place);
    if (wakerIsAlone) {
      letStoresLand(watchNanos);
    }
    // A close may have missed us, and then nobody else need come.
    if (!side.mayProceed() && !line.isDismissed()) {
      parkFor(Math.min(nanos, watchNanos));
    }
  }

  @Override
  void leave(Readiness side, Place place) {
    line.leave(place);
    if (!line.isEmpty()) {
      wantWake();
      if (wakerMayMissUs() || side.mayProceed()) {
        wakeFirst();
      }
    }
  }

  @Override
  long wokenAfter(long startNanos) {
    long sent = lastWakeNanos - startNanos;
    return sent >= 0 ? sent : System.nanoTime() - startNanos;
  }

  /** Step 2. Returns how long the thread may park before it must look again by itself. */
  long askToBeWoken(Place place) {
    boolean anew = wakerIsAlone && place.answerCall();
    wakeWanted = true;
    if (sharedWaker != null) {
      return sharedWaker.askForWakeOrTimeOut();
    }
    if (anew) {
      place.askedAtNanos = System.nanoTime();
    }
    if (!wakerMayMissUs() || !line.isFirst(place)) {
      return Checks.FOREVER;
    }
    long watched = System.nanoTime() - place.askedAtNanos;
    return watched >= Timing.WHOLE_WATCH_NANOS
        ? Checks.FOREVER
        : Math.min(Timing.FIRST_WATCH_NANOS + 9 * watched, Timing.WHOLE_WATCH_NANOS);
  }

  /** Between steps 2 and 3. Makes the miss that a watch is for most unlikely. */
  static void letStoresLand(long watchNanos) {
    if (watchNanos != Checks.FOREVER) {
      Spin.pause(Timing.STORE_LANDING_NANOS);
    }
  }

  private void wantWake() {
    wakeWanted = true;
    if (sharedWaker != null) {
      sharedWaker.askForWake();
    }
  }

  private boolean wakerMayMissUs() {
    return wakerIsAlone && !fencing;
  }

  private void fenceOrStopFencing() {
    if (line.isEmpty()) {
      fencing = false;
      fencing = !line.isEmpty(); // Whoever joined just now may have read true, and keep no watch.
    }
    VarHandle.fullFence(); // Pairs with the volatile write in step 2.
  }

  private void wakeFirst() {
    wakeWanted = false;
    try {
      lastWakeNanos = System.nanoTime();
      line.callFirst();
    } catch (VirtualMachineError outOfStackOrHeap) {
      // Our caller's element has moved, and throwing would lose it. The next call tries again.
      wakeWanted = true;
      if (sharedWaker != null) {
        sharedWaker.askForWake();
      }
    }
  }
}
