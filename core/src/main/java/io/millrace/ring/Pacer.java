package io.millrace.ring;

import io.millrace.internal.Spin;

/** Keeps one side of a busy ring from treading on the other's heels. */
final class Pacer {
  /*
   * Fall behind to go faster
   *
   * A consumer that takes each element as soon as it lands pulls the tail's and the slot's cache
   * lines away from the producer every time, and both run at the speed of that transfer. If it
   * holds back for a few microseconds, each transfer serves a long run of elements. The same goes
   * for a producer behind a full ring.
   *
   * Holding back costs latency and gains nothing unless the other side is streaming. So a pause
   * must earn the next: only one in which the other side moved at two million elements a second
   * or more renews the credit. Without credit, we try one pause in a thousand elements at most.
   *
   * Threads share `credit` without synchronization. It steers only timing, so any value will do.
   */

  private static final int LONGEST_PAUSE_NANOS = 4_000;

  /** A small ring fills sooner, after which pausing only idles the other side. */
  private static final int PAUSE_NANOS_PER_SLOT = 4;

  private static final int STREAMING_NANOS_PER_ELEMENT = 500;
  private static final int LONG_RUN = 512;
  private static final int PROBE_INTERVAL = 1024;
  private static final int FULL_CREDIT = 3;

  private final Cursor cursor;
  private final boolean enabled;
  private final int longRun;
  private final long pauseNanos;
  private final long streamingGain;
  private int credit;

  Pacer(Cursor cursor, int capacity, WaitStrategy strategy) {
    this.cursor = cursor;
    this.enabled = strategy != WaitStrategy.PARK && !Spin.ONE_CPU;
    this.longRun = Math.min(capacity / 2, LONG_RUN);
    this.pauseNanos = Math.min(LONGEST_PAUSE_NANOS, (long) PAUSE_NANOS_PER_SLOT * capacity);
    this.streamingGain = Math.max(2, pauseNanos / STREAMING_NANOS_PER_ELEMENT);
  }

  /**
   * Call when {@code count} elements are to move next. Does nothing while the last known run lasts.
   */
  void pace(int count) {
    if (cursor.word() + count > cursor.knownLimit() && enabled) {
      pauseIfItPays();
    }
  }

  private void pauseIfItPays() {
    long position = cursor.position();
    long run = cursor.available();
    boolean probe = position % PROBE_INTERVAL + run >= PROBE_INTERVAL;
    if (run < longRun && (credit > 0 || probe)) {
      Spin.pause(pauseNanos);
      boolean paid = cursor.available() - run >= streamingGain;
      int newCredit = paid ? FULL_CREDIT : Math.max(0, credit - 1);
      if (newCredit != credit) { // A steady stream must not keep dirtying this line.
        credit = newCredit;
      }
    }
  }
}
