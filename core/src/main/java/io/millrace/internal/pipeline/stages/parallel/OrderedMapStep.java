package io.millrace.internal.pipeline.stages.parallel;

import io.millrace.internal.pipeline.run.Link;
import io.millrace.internal.pipeline.run.Stage;
import io.millrace.internal.pipeline.run.Transform;
import io.millrace.internal.pipeline.stages.Step;

/** Maps on several threads, and passes the results on in the order of the input. */
public record OrderedMapStep<T, R>(int workers, Transform<? super T, ? extends R> mapper)
    implements Step<T, R> {
  /*
   * The workers are the stage's only threads. They get their elements from the SharedInput, and
   * give the results to the ReorderBuffer. Both lend a link to one worker at a time, so to the
   * links the stage is a single reader and a single writer. Quick work thus goes from input to
   * output on one thread, with no hand-over between.
   */

  @Override
  public boolean keepsPositions() {
    return true;
  }

  @Override
  public void wire(Stage stage, Link<T> input, Link<R> output) {
    InFlightLimit inFlight = new InFlightLimit(stage, workers, input.capacity());
    ReorderBuffer<R> results =
        new ReorderBuffer<>(
            stage,
            output,
            () -> {
              inFlight.release();
              input.finish(1);
            });
    SharedInput<T, R> shared = new SharedInput<>(stage, input, inFlight, results);
    stage.addThreads("-worker", workers, () -> shared.serve(mapper));
  }
}
