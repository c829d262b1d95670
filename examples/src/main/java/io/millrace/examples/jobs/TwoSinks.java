package io.millrace.examples.jobs;

import io.millrace.pipeline.Pipeline;

/**
 * Gives every element to two sinks, each on a thread of its own. If either fails, the run fails.
 */
public final class TwoSinks {
  private TwoSinks() {}

  public static <T> Pipeline.Handle start(
      Pipeline<T> input, Pipeline.Sink<T> first, Pipeline.Sink<T> second) {
    return input
        .map(
            element -> {
              first.accept(element);
              return element;
            })
        .start(second);
  }
}
