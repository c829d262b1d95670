package io.millrace.ring;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A point in the history of a ring's interior removals, linked to those after it. The ring holds
 * only the newest point, so history that no iterator needs is garbage. Guarded by {@link
 * Interior}'s lock.
 */
final class RemovalLog {
  /** Less than any sequence. */
  private static final long GONE = -1;

  private long[] removed = {};
  private @Nullable RemovalLog next;

  /** Records the removal of these rising sequences, and returns the point after it. */
  RemovalLog append(long[] sequences) {
    next = new RemovalLog();
    removed = sequences;
    return next;
  }

  /** Returns the sequence now of the element that had this one then; negative if it was removed. */
  long follow(long sequence) {
    long current = sequence;
    for (RemovalLog point = this; point != null; point = point.next) {
      int index = Arrays.binarySearch(point.removed, current);
      if (index >= 0) {
        return GONE;
      }
      int removedInFront = -index - 1;
      current += point.removed.length - removedInFront; // One place on for each removal behind it.
    }
    return current;
  }
}
