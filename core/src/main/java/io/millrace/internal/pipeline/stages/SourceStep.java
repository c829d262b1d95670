package io.millrace.internal.pipeline.stages;

import io.millrace.internal.pipeline.run.Stage;
import java.util.function.Consumer;

/** A kind of first stage, which has one thread. It serves any number of runs. */
public interface SourceStep<T> {
  /**
   * Arranges the source's clearing up, before any link is made, since that may fail for lack of
   * memory. Returns what gives {@code stage} its thread once the output exists.
   */
  Consumer<SourceOutput<T>> open(Stage stage);
}
