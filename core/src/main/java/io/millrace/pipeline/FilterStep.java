package io.millrace.pipeline;

import io.millrace.pipeline.Pipeline.Filter;
import io.millrace.pipeline.Pipeline.Mapper;

/** Passes on the elements that a filter accepts, and discards the others. */
record FilterStep<T>(Filter<? super T> filter) implements Step<T, T> {
  @Override
  public void wire(Stage stage, Link<T> input, Link<T> output) {
    Mapper<T, Boolean> accepts = filter::test;
    stage.addThreads(
        "",
        1,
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
