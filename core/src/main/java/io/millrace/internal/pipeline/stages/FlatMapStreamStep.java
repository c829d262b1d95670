package io.millrace.internal.pipeline.stages;

import io.millrace.internal.pipeline.run.Link;
import io.millrace.internal.pipeline.run.Stage;
import io.millrace.internal.pipeline.run.Transform;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Passes on the elements of each stream that a mapper gives, and then closes it. */
public record FlatMapStreamStep<T, R>(Transform<? super T, ? extends Stream<? extends R>> mapper)
    implements Step<T, R> {
  @Override
  public void wire(Stage stage, Link<T> input, Link<R> output) {
    Consumer<R> emit = new Emitter<>(stage, output)::emit;
    stage.addThread(
        () -> input.forEach(element -> spread(stage, stage.apply(mapper, element), emit)));
  }

  private void spread(Stage stage, Stream<? extends R> results, Consumer<R> emit) {
    try {
      Emitter.readLazily(results, emit);
    } catch (Throwable failure) {
      stage.fail(failure); // First, so that a failure to close does not hide it.
      throw stage.exit();
    } finally {
      stage.close(results);
    }
  }
}
