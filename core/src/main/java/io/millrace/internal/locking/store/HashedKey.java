package io.millrace.internal.locking.store;

import io.millrace.internal.util.Keys;

/** A key with its hash code, which is worked out before the lock is taken. */
public record HashedKey(Object key, int hash) {
  public static HashedKey of(Object key) {
    return new HashedKey(key, Keys.hash(key));
  }
}
