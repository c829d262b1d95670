package io.millrace.internal.ring;

import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Moves elements towards the tail, a block at a time. A sequence's slot is in {@code
 * arrayOf(sequence)}, at {@code margin + (sequence & mask)}.
 */
public abstract class Slide {
  private final int margin;
  private final int mask;

  protected Slide(int margin, int mask) {
    this.margin = margin;
    this.mask = mask;
  }

  protected abstract @Nullable Object[] arrayOf(long sequence);

  /** Overwrites the victims. The first slots, one for each victim, are left as they were. */
  public final void closeGaps(long first, long[] victims) {
    VarHandle.releaseFence(); // Pairs with a read of a slot by peek, which then sees the freeze.
    for (int victim = victims.length - 1; victim >= 0; victim--) {
      long from = victim == 0 ? first : victims[victim - 1] + 1;
      move(from, victims[victim], victims.length - victim);
    }
  }

  /** Works backwards, in blocks that cross no array's end. */
  private void move(long from, long to, int distance) {
    for (long end = to; end > from; ) {
      int inBothArrays = 1 + Math.min(offsetOf(end - 1), offsetOf(end - 1 + distance));
      int count = (int) Math.min(end - from, inBothArrays);
      end -= count;
      System.arraycopy(
          arrayOf(end),
          margin + offsetOf(end),
          arrayOf(end + distance),
          margin + offsetOf(end + distance),
          count);
    }
  }

  private int offsetOf(long sequence) {
    return (int) sequence & mask;
  }
}
