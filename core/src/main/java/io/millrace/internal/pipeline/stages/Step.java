package io.millrace.internal.pipeline.stages;

import io.millrace.internal.pipeline.run.Link;
import io.millrace.internal.pipeline.run.Stage;

/** A kind of stage between two links, with its settings. It serves any number of runs. */
public interface Step<T, R> {
  /** Returns how many threads read the input. */
  default int readers() {
    return 1;
  }

  /** Returns how many threads write the output. */
  default int writers() {
    return 1;
  }

  /** Returns whether its nth output, if there is one, always comes from its nth input. */
  default boolean keepsPositions() {
    return false;
  }

  /** Returns how many inputs it can use at most. */
  default long mostInputs() {
    return Long.MAX_VALUE;
  }

  /** Gives {@code stage} its threads. The stage closes {@code output} when they have ended. */
  void wire(Stage stage, Link<T> input, Link<R> output);
}
