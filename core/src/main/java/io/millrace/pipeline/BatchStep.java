package io.millrace.pipeline;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Gathers elements into lists. */
record BatchStep<T>(int max, Duration linger) implements Step<T, List<T>> {
  private static final int MOST_RESERVED = 1 << 16;

  @Override
  public void wire(Stage stage, Link<T> input, Link<List<T>> output) {
    // Its room is reserved, since a list that cannot grow loses the element being added.
    List<T> gathered = new ArrayList<>(Math.min(max, MOST_RESERVED));
    stage.addThreads(
        "",
        1,
        () -> {
          while (input.readBatch(gathered, max, linger) > 0) {
            List<T> batch = new ArrayList<>(gathered);
            gathered.clear();
            output.put(batch);
          }
        });
    stage.atEnd(
        () -> {
          input.discardAll(gathered);
          gathered.clear();
        });
  }
}
