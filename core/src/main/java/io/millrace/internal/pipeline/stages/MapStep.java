package io.millrace.internal.pipeline.stages;

import io.millrace.internal.pipeline.run.Link;
import io.millrace.internal.pipeline.run.Stage;
import io.millrace.internal.pipeline.run.Transform;

/** Workers that each pass a result on as soon as they have it. A lone one keeps the order. */
public record MapStep<T, R>(int workers, Transform<? super T, ? extends R> mapper)
    implements Step<T, R> {
  @Override
  public int readers() {
    return workers;
  }

  @Override
  public int writers() {
    return workers;
  }

  @Override
  public boolean keepsPositions() {
    return workers == 1;
  }

  @Override
  public void wire(Stage stage, Link<T> input, Link<R> output) {
    stage.addThreads(
        "", workers, () -> input.forEach(element -> output.put(stage.apply(mapper, element))));
  }
}
