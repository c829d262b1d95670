package io.millrace.pipeline;

import io.millrace.pipeline.Pipeline.Mapper;

/** Maps on several threads, and passes the results on in the order of the input. */
record OrderedMapStep<T, R>(int workers, Mapper<? super T, ? extends R> mapper)
    implements Step<T, R> {
  /*
   * The workers are the stage's only threads. They get numbered elements from the Backlog, and give
   * the results to the ReorderBuffer. Both lend a link to one worker at a time, so to the links the
   * stage is a single reader and a single writer. Quick work thus goes from input to output on one
   * thread, with no hand-over between.
   */

  @Override
  public void wire(Stage stage, Link<T> input, Link<R> output) {
    Window window = new Window(workers, input.capacity());
    Backlog<T> backlog = new Backlog<>(stage, input, window);
    ReorderBuffer<R> results = new ReorderBuffer<>(stage, output, window);
    stage.addThreads(
        "-worker",
        workers,
        () -> backlog.serve((number, next) -> results.deliver(number, stage.apply(mapper, next))));
  }
}
