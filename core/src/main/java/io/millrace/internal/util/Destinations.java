package io.millrace.internal.util;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Moves elements into the collections that queues are drained into. */
public final class Destinations {
  /** A queue that gives up an element before the destination gets it. */
  public interface Drainable<E> {
    /**
     * Moves up to {@code max} elements to a list that has room for them. It may move none although
     * there are some.
     */
    int pollRange(List<? super E> destination, int max);

    /** Returns null only if the queue was empty. */
    @Nullable E poll();
  }

  /**
   * A new ArrayList ignores a request for this capacity or less, and allocates on its first add.
   */
  private static final int IGNORED_CAPACITY = 10;

  private Destinations() {}

  /**
   * Makes room for so many more elements, so that the heap runs out now and not after they have
   * left the queue. Returns whether adding them cannot fail, which we know only of an ArrayList.
   */
  public static boolean reserve(Collection<?> destination, int count) {
    if (count <= 0 || destination.getClass() != ArrayList.class) {
      return false;
    }
    long needed = Math.max(IGNORED_CAPACITY + 1, (long) destination.size() + count);
    ((ArrayList<?>) destination).ensureCapacity((int) Math.min(needed, Integer.MAX_VALUE));
    return true;
  }

  /** Moves up to {@code max} elements, and returns how many. It reserves room for all of them. */
  public static <E> int drain(Drainable<E> source, Collection<? super E> destination, int max) {
    boolean takesRanges = reserve(destination, max);
    int moved = 0;
    while (moved < max) {
      int range = takesRanges ? source.pollRange((List<? super E>) destination, max - moved) : 0;
      if (range > 0) {
        moved += range;
        continue;
      }
      E element = source.poll();
      if (element == null) {
        break;
      }
      destination.add(element);
      moved++;
    }
    return moved;
  }
}
