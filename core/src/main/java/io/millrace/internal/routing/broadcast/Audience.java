package io.millrace.internal.routing.broadcast;

import io.millrace.internal.util.Checks;
import io.millrace.internal.util.IntrusiveList;
import io.millrace.internal.util.IntrusiveList.Entry;
import io.millrace.internal.wait.Lull;
import io.millrace.internal.wait.SharedWaker;
import io.millrace.internal.wait.WaitQueue;

/** The readers that sleep on any of a broadcast's subscriptions, and how a producer wakes them. */
final class Audience implements SharedWaker {
  /*
   * One flag for all
   *
   * Each subscription has WaitQueue of its own, with a flag. Whoever raises that raises ours next,
   * and only then looks at the log. A producer inserts, reads our flag, clears it, and only then
   * makes its round of the subscriptions' flags. All are volatile. So a flag that a round has
   * missed is followed by one that the next insert finds, and while nobody sleeps there is no
   * round.
   *
   * The exception is a Lull. Then a reader leaves our flag down, but parks with a time-out.
   */

  final IntrusiveList<WaitQueue> subscriptions = new IntrusiveList<>();
  final Lull lull;

  private volatile boolean wakeWanted;

  Audience(int capacity) {
    this.lull = new Lull(capacity);
  }

  @Override
  public void askForWake() {
    wakeWanted = true;
  }

  @Override
  public long askForWakeOrTimeOut() {
    long nanos = lull.nanosLeft(System.nanoTime());
    if (nanos > 0) {
      return nanos;
    }
    wakeWanted = true;
    return Checks.FOREVER;
  }

  /** Call after each insert, with about the number of inserts so far. */
  void wake(long inserts) {
    if (wakeWanted || lull.hasBroughtLongRun(inserts)) {
      try {
        lull.beforeRound(inserts, System.nanoTime());
        wakeWanted = false;
        lull.afterRound(wakeEach(), System.nanoTime());
      } catch (VirtualMachineError outOfStackOrHeap) {
        wakeWanted = true; // The element is in, so we must not throw. The next insert tries again.
      }
    }
  }

  /** Call after closing the log. */
  void wakeAll() {
    for (Entry<WaitQueue> entry = subscriptions.first(); entry != null; entry = entry.next()) {
      WaitQueue sleepers = entry.member();
      if (sleepers != null) {
        sleepers.wakeAll();
      }
    }
  }

  /** Returns how many wanted it. */
  private int wakeEach() {
    int woken = 0;
    for (Entry<WaitQueue> entry = subscriptions.first(); entry != null; entry = entry.next()) {
      WaitQueue sleepers = entry.member();
      if (sleepers != null && sleepers.wantsWake()) {
        sleepers.wake();
        woken++;
      }
    }
    return woken;
  }
}
