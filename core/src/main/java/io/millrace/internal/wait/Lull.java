package io.millrace.internal.wait;

/** Gives a producer that has many readers to wake a while in which none asks to be woken. */
public final class Lull {
  /*
   * Wake less often to deliver more
   *
   * Waking dozens of readers takes so long that the first have read the element and parked again
   * before the last is woken. The producer then pays for a whole round of wake-ups an element. So
   * one that spends more time on rounds than between them calls a lull. A reader that runs dry in
   * a lull parks until that ends, without asking to be woken, and elements build up meanwhile.
   *
   * If the queue is nearly full, the producer wakes them early. Where readers outnumber cores,
   * such a stream also renews the lull, since readers that spin behind it would keep others out.
   *
   * A lull delays elements, which is all loss if the producer is waiting for a reply. So after one
   * that brought few elements, we let some rounds pass before the next, and more each time.
   *
   * Producers share the plain fields without synchronization. Every field steers only timing: a
   * reader that does not ask to be woken has a time-out.
   */

  private static final long NEVER = Long.MAX_VALUE;

  private final int longRun;
  private volatile long endNanos = System.nanoTime();

  /** The count of inserts that makes a long run. NEVER once the last lull has been judged. */
  private long longRunAt = NEVER;

  private long roundStartNanos;
  private long roundEndNanos = endNanos;
  private long roundNanos;
  private int wokenInRound;

  /** Positive while a recent round has woken a reader for each core. */
  private int crowding;

  private int roundsToLetPass;
  private int lastLetPass;

  public Lull(int capacity) {
    this.longRun = capacity - capacity / 8;
  }

  /** For a reader. Returns zero or less if there is no lull. */
  public long nanosLeft(long nowNanos) {
    return endNanos - nowNanos;
  }

  /**
   * Returns whether there is one, or has just been. Then a {@link BatchingBackoff}'s pause wastes a
   * core.
   */
  public boolean isRecent() {
    return longRunAt != NEVER;
  }

  /** For a producer, with the count of inserts so far. If true, a round is due unasked. */
  public boolean hasBroughtLongRun(long inserts) {
    return inserts >= longRunAt;
  }

  /** Call before a round of wake-ups. */
  public void beforeRound(long inserts, long nowNanos) {
    roundStartNanos = nowNanos;
    boolean streaming = hasBroughtLongRun(inserts);
    if (nanosLeft(nowNanos) > 0 && !streaming) {
      return; // Somebody asked just before the lull began.
    }
    if (longRunAt != NEVER) {
      judge(inserts - (longRunAt - longRun));
      longRunAt = NEVER;
      endNanos = nowNanos; // Or readers would sleep on with no long run to wake them.
    }
    boolean swamped = wokenInRound > 1 && nowNanos - roundEndNanos < roundNanos;
    if (roundsToLetPass > 0) {
      roundsToLetPass--;
    } else if (longRun >= Timing.LEAST_GAIN_OF_A_LULL && (swamped || (streaming && crowding > 0))) {
      longRunAt = inserts + longRun;
      endNanos = nowNanos + Timing.DOZE_NANOS + 3 * roundNanos; // It must outlast this round.
    }
  }

  /** Call after a round in which so many were woken. */
  public void afterRound(int woken, long nowNanos) {
    roundEndNanos = nowNanos;
    roundNanos = Math.min(nowNanos - roundStartNanos, woken * Timing.LONGEST_UNPARK_NANOS);
    wokenInRound = woken;
    crowding = woken >= Spin.CPUS ? Timing.ROUNDS_THAT_RECALL_A_CROWD : Math.max(0, crowding - 1);
  }

  private void judge(long gained) {
    boolean paid = gained >= Timing.LEAST_GAIN_OF_A_LULL;
    lastLetPass = paid ? 0 : Math.min(2 * lastLetPass + 1, Timing.MOST_ROUNDS_BETWEEN_LULLS);
    roundsToLetPass = lastLetPass;
  }
}
