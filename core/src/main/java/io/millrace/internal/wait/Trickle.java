package io.millrace.internal.wait;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Lets the producers of a full queue that a select reads sleep while a run of room builds up. */
public final class Trickle {
  /*
   * A Dozer for the other side
   *
   * A select that takes in turn from several full queues frees one slot of each at a time. Each
   * slot wakes a producer, who fills it and parks again, and the reader spends its time unparking.
   * So a producer whose queue is nearly full dozes: it sleeps until the select has made a long run
   * of room, or for a short time at most. The reader has the rest to go on with.
   *
   * A doze pays if it brought some room, but not so fast that the reader would run dry before the
   * producer is back. Only that renews the credit. Without credit we try one doze now and then, and
   * each that does not pay makes the next one rarer. No other reader ends a doze, so there is none
   * unless a select has come since the last.
   *
   * Nothing depends on the wake-up. If the select misses a producer, the time-out ends the doze.
   * Threads share the other fields without synchronization. They steer only timing.
   */

  private final Side<?> producers;
  private final int longRun;
  private volatile @Nullable Thread dozing;
  private long wokenAtNanos;
  private boolean selectCame;
  private int credit;
  private long movedAtLastDoze;
  private int elementsBetweenTrials = Timing.ELEMENTS_BETWEEN_TRIAL_PAUSES;

  public Trickle(Side<?> producers, int capacity) {
    this.producers = producers;
    this.longRun = capacity / 2;
  }

  /** For a producer that has used up the room that it knew of. */
  public void dozeIfItPays(long timeoutNanos) {
    if (!selectCame) {
      return;
    }
    long moved = producers.moved();
    boolean mayDoze = credit > 0 || moved - movedAtLastDoze >= elementsBetweenTrials;
    if (!mayDoze || longRun < Timing.SHORTEST_DOZED_RUN || timeoutNanos < 2 * Timing.DOZE_NANOS) {
      return;
    }
    long room = producers.available();
    if (room < Timing.SHORTEST_DOZED_RUN) {
      selectCame = false;
      movedAtLastDoze = moved;
      producers.countWait();
      long nanos = doze();
      long roomNow = producers.available();
      boolean ranDry = roomNow >= 2L * longRun;
      learn(nanos >= Timing.WAKE_UP_NANOS && roomNow - room >= Timing.LEAST_TRICKLE && !ranDry);
    }
  }

  /** For the select, each time that it comes to take. */
  public void wakeIfThereIsRoom() {
    if (!selectCame) { // Or each call would take this line from the producers.
      selectCame = true;
    }
    Thread producer = dozing;
    if (producer != null && producers.available() >= longRun) {
      wokenAtNanos = System.nanoTime();
      dozing = null;
      LockSupport.unpark(producer);
    }
  }

  /** Returns how long the select took to make a long run of room, or the whole doze if longer. */
  private long doze() {
    long start = System.nanoTime();
    wokenAtNanos = start + Timing.DOZE_NANOS;
    dozing = Thread.currentThread();
    try {
      LockSupport.parkNanos(this, Timing.DOZE_NANOS);
    } finally {
      dozing = null;
    }
    return wokenAtNanos - start;
  }

  private void learn(boolean paid) {
    if (paid) {
      credit = Timing.PAUSES_ON_CREDIT;
      elementsBetweenTrials = Timing.ELEMENTS_BETWEEN_TRIAL_PAUSES;
    } else {
      credit = Math.max(0, credit - 1);
      elementsBetweenTrials =
          Math.min(2 * elementsBetweenTrials, Timing.MOST_ELEMENTS_BETWEEN_TRIAL_DOZES);
    }
  }
}
