package io.millrace.internal.pipeline.stages;

import io.millrace.internal.pipeline.run.Link;
import io.millrace.internal.pipeline.run.Stage;
import io.millrace.internal.wait.CarrierShare;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Passes on what a user's iterable or stream gives. It throws nothing that those might catch. */
final class Emitter<T> {
  private final Stage stage;
  private final Link<T> output;
  private final CarrierShare carrier = new CarrierShare();

  Emitter(Stage stage, Link<T> output) {
    this.stage = stage;
    this.output = output;
  }

  /** Not by the stream's iterator, which would gather each inner stream of a flatMap in memory. */
  static <T> void readLazily(Stream<? extends T> stream, Consumer<T> action) {
    stream.sequential().forEachOrdered(action);
  }

  void emit(@Nullable T element) {
    if (element == null) {
      stage.fail(new NullPointerException("Stage " + stage.name() + " gave a null element"));
      throw stage.exit();
    }
    output.put(element);
    carrier.afterElement();
  }
}
