package io.millrace.locking;

/** An end of a double-ended queue. */
enum End {
  FIRST,
  LAST;

  End opposite() {
    return this == FIRST ? LAST : FIRST;
  }
}
