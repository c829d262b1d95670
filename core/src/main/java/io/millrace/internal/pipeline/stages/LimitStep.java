package io.millrace.internal.pipeline.stages;

import io.millrace.internal.pipeline.run.Action;
import io.millrace.internal.pipeline.run.Link;
import io.millrace.internal.pipeline.run.Stage;

/** Passes on so many elements, and stops the stages before it as soon as it has the last. */
public record LimitStep<T>(long count) implements Step<T, T> {
  @Override
  public boolean keepsPositions() {
    return true;
  }

  @Override
  public long mostInputs() {
    return count;
  }

  @Override
  public void wire(Stage stage, Link<T> input, Link<T> output) {
    if (count == 0) {
      stage.stopUpstream(); // Before any thread starts, so that the source reads nothing.
    }
    stage.addThread(() -> passOn(stage, input, output));
  }

  private void passOn(Stage stage, Link<T> input, Link<T> output) throws Exception {
    Action<T> passOn = output::put;
    long left = count;
    while (left > 1) {
      int passed = input.read((int) Math.min(left - 1, Integer.MAX_VALUE), passOn);
      if (passed == 0) {
        return;
      }
      left -= passed;
    }
    if (left == 1) {
      input.read(
          1,
          last -> {
            stage.stopUpstream(); // First, since the output may be full for a long time.
            output.put(last);
          });
    }
    output.close(); // Now, so that later stages do not wait for discard handlers.
  }
}
