package io.millrace.pipeline;

import io.millrace.BoundedQueue;
import io.millrace.pipeline.Pipeline.Sink;

/**
 * The source of {@link Pipeline#fromQueue}. It takes only what its link has room for, or else one
 * element. The rest stay where a cancel cannot lose them and an urgent one can overtake them.
 */
record QueueSource<T>(BoundedQueue<? extends T> queue) implements Source<T> {
  @Override
  public void wire(Stage stage, Link<T> output) {
    Intake<T> intake = new Intake<>(queue, stage);
    Sink<T> passOn = output::put;
    stage.addThreads(
        "",
        1,
        () -> {
          while (intake.read(Math.max(1, output.room()), passOn) > 0) {}
        });
    stage.atEnd(() -> intake.discardHeld(output));
  }
}
