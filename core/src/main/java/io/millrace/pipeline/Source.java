package io.millrace.pipeline;

import static java.util.Objects.requireNonNull;

/** A kind of first stage, which has one thread. */
interface Source<T> {
  /** Gives {@code stage} its thread. The stage closes {@code output} when that has ended. */
  void wire(Stage stage, Link<T> output);

  /** The run could not be set up, so {@link #wire} may never be called. */
  default void giveUp(Stage stage) {}

  static <T> void emit(Link<T> output, T element) {
    output.put(requireNonNull(element, "The source gave a null element"));
  }
}
