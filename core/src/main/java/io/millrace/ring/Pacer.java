package io.millrace.ring;

final class Pacer {
  private static final int PROBE_INTERVAL = 1024;
  private static final int CREDIT = 3;
  private final Side<?> side;
  private final int enough;
  private final int pauseNanos;
  private final int streamGain;
  private int credit;

  Pacer(Side<?> side, int capacity) {
    this.side = side;
    this.enough = Math.min(capacity / Tune.DIV, 512);
    this.pauseNanos = (int) Math.min(Tune.MAXPAUSE, (long) Tune.PERSLOT * capacity);
    this.streamGain = Math.max(2, pauseNanos / 128);
  }

  void pace(long position) {
    long before = side.available();
    boolean probe = (position ^ (position + Math.max(before, 0))) >= PROBE_INTERVAL;
    if (before < enough && (credit > 0 || probe) && !Spinner.ONE_CPU) {
      Backoff.pause(pauseNanos);
      int next = side.available() - before >= streamGain ? CREDIT : Math.max(0, credit - 1);
      if (next != credit) credit = next;
    }
  }
}
