package io.millrace.pipeline;

/** A kind of first stage, which has one thread. */
interface Source<T> {
  /** Gives {@code stage} its thread. The stage closes {@code output} when that has ended. */
  void wire(Stage stage, Link<T> output);

  /** The run could not be set up, so {@link #wire} may never be called. */
  default void giveUp(Stage stage) {}

  static <T> void emit(Link<T> output, T element) {
    // Not requireNonNull: the first use of its message takes memory, which could lose the element.
    if (element == null) {
      throw new NullPointerException("The source gave a null element");
    }
    output.put(element);
  }
}
