package io.millrace.ring;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * One end of a ring: the sequence number of the next element to pass it, on a cache line of its
 * own. Beside it is that end's last known limit, which saves a look at the other end's line.
 *
 * <p>The cursor's <i>word</i> is its position plus one flag: "closed" on the tail, "frozen" on the
 * head. A flagged word is greater than any limit and equal to no position, so it fails the limit
 * test and the CAS that an operation makes anyway. At a billion elements a second, a position would
 * need 146 years to reach the flag.
 */
abstract class Cursor extends Padding {
  private static final long FLAG = 1L << 62;
  private static final VarHandle WORD =
      VarHandles.field(MethodHandles.lookup(), "word", long.class);
  private static final VarHandle LIMIT =
      VarHandles.field(MethodHandles.lookup(), "limit", long.class);

  private volatile long word;

  @SuppressWarnings("unused") // Reached through LIMIT.
  private long limit;

  static Cursor at(long position) {
    Cursor cursor = new Padded();
    cursor.word = position;
    return cursor;
  }

  static boolean isFlagged(long word) {
    return word >= FLAG;
  }

  static long positionOf(long word) {
    return word & ~FLAG;
  }

  final long word() {
    return word;
  }

  final long position() {
    return positionOf(word);
  }

  /** Moves on from a position that other threads may be claiming too. */
  final boolean compareAndSet(long expected, long position) {
    return WORD.compareAndSet(this, expected, position);
  }

  /** Moves the cursor and clears the flag. No later volatile read can overtake this write. */
  final void setVolatile(long position) {
    word = position;
  }

  /** Pairs with any read of the word, which then sees the slots as this thread left them. */
  final void setRelease(long position) {
    WORD.setRelease(this, position);
  }

  /** Raises the flag, and returns the position at which that stops the cursor. */
  final long flag() {
    return positionOf((long) WORD.getAndBitwiseOr(this, FLAG));
  }

  /** Pairs with {@link #setLimitRelease}: we see what the thread that worked the limit out saw. */
  final long limitAcquire() {
    return (long) LIMIT.getAcquire(this);
  }

  /**
   * Pairs with {@link #limitAcquire}. A race may store an older limit, which is merely cautious.
   */
  final void setLimitRelease(long limit) {
    LIMIT.setRelease(this, limit);
  }

  /** Two lines' worth, because processors fetch cache lines in pairs. */
  @SuppressWarnings("unused")
  private static final class Padded extends Cursor {
    private long q0, q1, q2, q3, q4, q5, q6, q7, q8, q9, q10, q11, q12, q13, q14;
  }
}
