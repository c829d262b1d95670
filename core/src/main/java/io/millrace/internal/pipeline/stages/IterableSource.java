package io.millrace.internal.pipeline.stages;

import io.millrace.internal.pipeline.run.Stage;
import java.util.Iterator;
import java.util.function.Consumer;

/** Reads an iterable. */
public record IterableSource<T>(Iterable<? extends T> elements) implements SourceStep<T> {
  @Override
  public Consumer<SourceOutput<T>> open(Stage stage) {
    return output -> output.addInterruptibleThread(() -> read(output));
  }

  private void read(SourceOutput<T> output) {
    Iterator<? extends T> rest = elements.iterator();
    // In this order, since hasNext may wait for an element, and take it.
    while (output.wantsMore() && rest.hasNext()) {
      output.emit(rest.next());
    }
  }
}
