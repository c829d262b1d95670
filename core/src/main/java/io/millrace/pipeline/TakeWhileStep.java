package io.millrace.pipeline;

import io.millrace.pipeline.Pipeline.Filter;
import io.millrace.pipeline.Pipeline.Mapper;

/** Passes elements on until a filter refuses one, and then stops the stages before it. */
record TakeWhileStep<T>(Filter<? super T> filter) implements Step<T, T> {
  @Override
  public void wire(Stage stage, Link<T> input, Link<T> output) {
    Mapper<T, Boolean> accepts = filter::test;
    stage.addThreads(
        "",
        1,
        () ->
            input.forEach(
                element -> {
                  if (!input.inspect(element, accepts)) {
                    stage.stopUpstream();
                    input.discard(element);
                    throw stage.exit();
                  }
                  output.put(element);
                }));
  }
}
