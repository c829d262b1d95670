package io.millrace.internal.pipeline.stages;

import io.millrace.internal.pipeline.run.Link;
import io.millrace.internal.pipeline.run.Stage;
import io.millrace.internal.pipeline.run.Transform;

/** Passes elements on until a filter refuses one, and then stops the stages before it. */
public record TakeWhileStep<T>(Transform<? super T, Boolean> accepts) implements Step<T, T> {
  @Override
  public boolean keepsPositions() {
    return true;
  }

  @Override
  public void wire(Stage stage, Link<T> input, Link<T> output) {
    stage.addThread(
        () ->
            input.forEach(
                element -> {
                  if (!input.inspect(element, accepts)) {
                    stage.stopUpstream();
                    output.close(); // Now, so that later stages do not wait for discard handlers.
                    input.discard(element);
                    throw stage.exit();
                  }
                  output.put(element);
                }));
  }
}
