package io.millrace.internal.ring;

import org.jspecify.annotations.Nullable;

/**
 * Reads the slots of sequences below the tail, fastest in rising order. A slot reads as null if a
 * producer has yet to fill it, or if a consumer has cleared it and has yet to move the head. Once
 * the head has passed a sequence, its slot may read as anything.
 */
public interface SlotReader {
  @Nullable Object get(long sequence);

  /**
   * Copies with plain reads, so the caller needs an acquire fence afterwards. Returns false only if
   * no slot that the head has yet to pass can have read as null.
   */
  boolean copy(long first, @Nullable Object[] destination, int count);
}
