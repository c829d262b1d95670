package io.millrace.internal.ring;

import org.jspecify.annotations.Nullable;

/**
 * Reads the slots of sequences below the tail, fastest in rising order. A slot that has yet to be
 * filled reads as null. Once the head has passed a sequence, its slot may read as anything.
 */
public interface SlotReader {
  @Nullable Object get(long sequence);

  /**
   * Copies with plain reads, so the caller needs an acquire fence afterwards. Returns whether a
   * slot may have been unfilled.
   */
  boolean copy(long first, @Nullable Object[] destination, int count);
}
