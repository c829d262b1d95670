package io.millrace.internal.pipeline.stages.parallel;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.pipeline.run.Link;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Consecutive elements of a {@link SharedInput}, each for the first worker that claims it. */
final class InputBatch<T> {
  static final int NONE = -1;

  final ReorderBuffer.Segment results;
  private final List<@Nullable T> elements;
  private final AtomicInteger claimed = new AtomicInteger();

  InputBatch(List<T> elements) {
    this.results = new ReorderBuffer.Segment(elements.size());
    this.elements = new ArrayList<>(elements);
  }

  int size() {
    return elements.size();
  }

  int unclaimed() {
    return Math.max(0, size() - claimed.get());
  }

  /** Returns an index that is now the caller's to take, or {@link #NONE}. */
  int claim() {
    int index = claimed.getAndIncrement();
    return index < size() ? index : NONE;
  }

  T take(int index) {
    return requireNonNull(elements.set(index, null));
  }

  void discardUnclaimed(Link<T> input) {
    for (int index = claim(); index != NONE; index = claim()) {
      input.discard(take(index));
    }
  }
}
