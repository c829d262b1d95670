package io.millrace.internal.util;

import java.util.Arrays;
import java.util.Objects;

/** How the library compares keys: by {@code equals}, except that arrays are compared by content. */
public final class Keys {
  private Keys() {}

  public static int hash(Object key) {
    return key.getClass().isArray() ? Arrays.deepHashCode(new Object[] {key}) : key.hashCode();
  }

  @SuppressWarnings("ReferenceEquality") // Identity is only a short cut.
  public static boolean equal(Object first, Object second) {
    return first == second
        || (first.getClass().isArray() ? Objects.deepEquals(first, second) : first.equals(second));
  }
}
