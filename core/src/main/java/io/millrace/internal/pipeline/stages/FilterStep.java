package io.millrace.internal.pipeline.stages;

import io.millrace.internal.pipeline.run.Link;
import io.millrace.internal.pipeline.run.Stage;
import io.millrace.internal.pipeline.run.Transform;

/** Passes on the elements that a filter accepts, and discards the others. */
public record FilterStep<T>(Transform<? super T, Boolean> accepts) implements Step<T, T> {
  @Override
  public void wire(Stage stage, Link<T> input, Link<T> output) {
    stage.addThread(
        () ->
            input.forEach(
                element -> {
                  if (input.inspect(element, accepts)) {
                    output.put(element);
                  } else {
                    input.discard(element);
                  }
                }));
  }
}
