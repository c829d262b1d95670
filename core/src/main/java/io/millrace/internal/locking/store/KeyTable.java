package io.millrace.internal.locking.store;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.util.Keys;
import org.jspecify.annotations.Nullable;

/**
 * A hash table of a store's buckets, with chaining. Unlike a {@code HashMap}, it shrinks as it
 * empties, and removes a bucket without running the user's {@code equals}.
 */
final class KeyTable<E> {
  private static final int INITIAL_LENGTH = 16;

  /**
   * A table this short is never shrunk, so that a size which swings within it allocates no arrays.
   */
  private static final int KEPT_LENGTH = 2048;

  private static final int MAX_LENGTH = 1 << 30;

  /** The fractional part of the golden ratio, times 2^32. */
  private static final int GOLDEN_RATIO = 0x9E3779B9;

  private @Nullable KeyBucket<E>[] slots = newSlots(INITIAL_LENGTH);
  private int size;

  /** The size below which the table is too long, or 0 if it never is. */
  private int shrinkBelow;

  /** This runs the user's {@code equals}. */
  @Nullable KeyBucket<E> find(Object key, int hash) {
    for (KeyBucket<E> each = slots[slotOf(hash)]; each != null; each = each.chain) {
      if (each.hash == hash && Keys.equal(key, each.key)) {
        return each;
      }
    }
    return null;
  }

  /** Adds a bucket for a key that has none. If it runs out of memory, it has added nothing. */
  KeyBucket<E> add(Object key, int hash) {
    if (size > slots.length / 2 && slots.length < MAX_LENGTH) {
      resize(2 * slots.length);
    }
    KeyBucket<E> bucket = new KeyBucket<>(key, hash);
    insert(bucket);
    size++;
    return bucket;
  }

  @SuppressWarnings("ReferenceEquality") // Buckets are known by identity.
  void remove(KeyBucket<E> bucket) {
    int slot = slotOf(bucket.hash);
    KeyBucket<E> each = requireNonNull(slots[slot]);
    if (each == bucket) {
      slots[slot] = bucket.chain;
    } else {
      while (each.chain != bucket) {
        each = requireNonNull(each.chain);
      }
      each.chain = bucket.chain;
    }
    bucket.chain = null;
    size--;
  }

  boolean isOversized() {
    return size < shrinkBelow;
  }

  void shrink() {
    try {
      resize(Math.max(KEPT_LENGTH, 4 * Integer.highestOneBit(size)));
    } catch (OutOfMemoryError full) {
      // The long table still works. Each attempt costs a full collection, so make few of them.
      shrinkBelow = size / 8;
    }
  }

  private void resize(int length) {
    @Nullable KeyBucket<E>[] old = slots;
    slots = newSlots(length);
    shrinkBelow = length > KEPT_LENGTH ? length / 16 : 0;
    for (KeyBucket<E> first : old) {
      for (KeyBucket<E> each = first; each != null; ) {
        KeyBucket<E> next = each.chain;
        insert(each);
        each = next;
      }
    }
  }

  private void insert(KeyBucket<E> bucket) {
    int slot = slotOf(bucket.hash);
    bucket.chain = slots[slot];
    slots[slot] = bucket;
  }

  /**
   * Fibonacci hashing, in which every bit of the hash code affects the slot. {@code HashMap}'s
   * simpler mixing puts keys such as {@code x << 16 | y} in few slots, and relies on its trees
   * then.
   */
  private int slotOf(int hash) {
    return (hash * GOLDEN_RATIO) >>> Integer.numberOfLeadingZeros(slots.length - 1);
  }

  @SuppressWarnings("unchecked") // The array stays in this class.
  private static <E> @Nullable KeyBucket<E>[] newSlots(int length) {
    return (KeyBucket<E>[]) new KeyBucket<?>[length];
  }
}
