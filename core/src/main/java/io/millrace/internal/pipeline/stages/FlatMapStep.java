package io.millrace.internal.pipeline.stages;

import io.millrace.internal.pipeline.run.Link;
import io.millrace.internal.pipeline.run.Stage;
import io.millrace.internal.pipeline.run.Transform;
import java.io.Closeable;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes on the elements of each iterable that a mapper gives, as the output has room for them. */
public record FlatMapStep<T, R>(Transform<? super T, ? extends Iterable<? extends R>> mapper)
    implements Step<T, R> {
  @Override
  public void wire(Stage stage, Link<T> input, Link<R> output) {
    Emitter<R> emitter = new Emitter<>(stage, output);
    stage.addThread(
        () ->
            input.forEach(element -> spread(stage, stage.apply(mapper, element), emitter, output)));
  }

  private void spread(
      Stage stage, Iterable<? extends R> results, Emitter<R> emitter, Link<R> output) {
    Iterator<? extends R> rest = null;
    try {
      rest = results.iterator();
      while (rest.hasNext()) {
        emitter.emit(rest.next());
      }
    } catch (Throwable failure) {
      stage.fail(failure);
      // A collection's elements exist already, and nobody else has them. Others may never end.
      if (output.hasDiscardHandler() && results instanceof Collection) {
        discardRest(results, rest, output);
      }
      throw stage.exit();
    } finally {
      if (!(results instanceof Collection) && results instanceof Closeable resource) {
        stage.close(resource);
      }
    }
  }

  private void discardRest(
      Iterable<? extends R> results, @Nullable Iterator<? extends R> rest, Link<R> output) {
    if (rest != null) {
      while (rest.hasNext()) {
        output.discard(rest.next());
      }
    } else if (results instanceof List<? extends R> list) {
      output.discardAll(list); // There was no memory for an iterator.
    }
  }
}
