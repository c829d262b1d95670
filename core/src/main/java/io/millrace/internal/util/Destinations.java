package io.millrace.internal.util;

import java.util.ArrayList;
import java.util.Collection;

/** Prepares the collections that queues are drained into. */
public final class Destinations {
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
}
