package io.millrace.pipeline;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where a lone reader gathers elements to pass on together. What a stop leaves is discarded. */
final class Tray<T> {
  private static final int MOST_RESERVED = 1 << 16;

  private final Link<T> input;

  /** Its room is reserved, since a list that cannot grow loses the element being added. */
  private final List<T> gathered;

  Tray(Stage reader, Link<T> input, int max) {
    this.input = input;
    this.gathered = new ArrayList<>(Math.min(max, MOST_RESERVED));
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
