package io.millrace.internal.locking.store;

/** An end of a double-ended queue. */
public enum QueueEnd {
  FIRST,
  LAST;

  QueueEnd opposite() {
    return this == FIRST ? LAST : FIRST;
  }
}
