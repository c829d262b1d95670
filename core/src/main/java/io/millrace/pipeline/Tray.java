package io.millrace.pipeline;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where a lone reader gathers elements to pass on together. What a stop leaves is discarded. */
final class Tray<T> {
  private final Link<T> input;

  /**
   * A queue makes room in an ArrayList before it gives up an element, so a full heap loses none.
   */
  private final List<T> gathered = new ArrayList<>();

  Tray(Stage reader, Link<T> input) {
    this.input = input;
    reader.atEnd(
        () -> {
          input.discardAll(gathered);
          gathered.clear();
        });
  }

  /**
   * Gathers a batch, and returns the copy that {@code pack} makes; null at the end of the input.
   */
  <B> @Nullable B next(int max, Duration linger, Function<List<T>, B> pack)
      throws InterruptedException {
    if (input.readBatch(gathered, max, linger) == 0) {
      return null;
    }
    B batch = pack.apply(gathered);
    gathered.clear();
    return batch;
  }
}
