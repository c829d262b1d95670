package io.millrace.internal.ring;

/** An algorithm that can be closed to further inserts. */
public interface Closable {
  /** Makes later inserts fail. It allocates nothing. */
  void close();

  boolean isClosed();
}
