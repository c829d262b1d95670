package io.millrace.internal.waiting;

/** Keeps one side of a busy queue from treading on the other's heels. For calls that may block. */
public final class Pacer {
  /*
   * Fall behind to go faster
   *
   * A consumer that takes each element as soon as it lands pulls cache lines away from the producer
   * every time, and both run at the speed of that transfer. If it holds back for a few
   * microseconds, each transfer serves a long run of elements. The same goes for a producer behind
   * a full queue.
   *
   * Holding back costs latency and gains nothing unless the other side is streaming. So a pause
   * must earn the next: only one in which the other side moved at two million elements a second
   * or more renews the credit. Without credit, we try one pause in a thousand elements at most.
   *
   * Threads share `credit` without synchronization. It steers only timing, so any value will do.
   */

  private final Side<?> side;
  private final boolean enabled;
  private final int longRun;
  private final long pauseNanos;
  private final long streamingGain;
  private int credit;

  public Pacer(Side<?> side, int capacity, Manner manner) {
    this.side = side;
    this.enabled = manner.spinsByChoice();
    this.longRun = Math.min(capacity / 2, Timing.LONG_RUN);
    this.pauseNanos = Math.min(Timing.LONGEST_PACE_NANOS, Timing.PACE_NANOS_PER_SLOT * capacity);
    this.streamingGain = Math.max(2, pauseNanos / Timing.STREAMING_NANOS_PER_ELEMENT);
  }

  /** Call when the side has used up the run of elements, or of room, that it knew of. */
  public void pauseIfItPays() {
    if (!enabled) {
      return;
    }
    long sinceTrial = side.moved() % Timing.ELEMENTS_BETWEEN_TRIAL_PAUSES;
    long run = side.available();
    boolean trial = sinceTrial + run >= Timing.ELEMENTS_BETWEEN_TRIAL_PAUSES;
    if (run < longRun && (credit > 0 || trial)) {
      Spin.pause(pauseNanos);
      boolean paid = side.available() - run >= streamingGain;
      int newCredit = paid ? Timing.PAUSES_ON_CREDIT : Math.max(0, credit - 1);
      if (newCredit != credit) { // A steady stream must not keep dirtying this line.
        credit = newCredit;
      }
    }
  }
}
