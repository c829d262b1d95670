package io.millrace.internal.pipeline.stages;

import io.millrace.internal.pipeline.run.Stage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Reads a stream. The first run uses it up, and closes it. */
public final class StreamSource<T> implements SourceStep<T> {
  private final Stream<? extends T> stream;
  private final AtomicBoolean used = new AtomicBoolean();

  public StreamSource(Stream<? extends T> stream) {
    this.stream = stream;
  }

  @Override
  public Consumer<SourceOutput<T>> open(Stage stage) {
    if (used.getAndSet(true)) {
      return output -> stage.addThread(StreamSource::refuseSecondRun);
    }
    stage.atEnd(stream::close);
    return output -> output.addInterruptibleThread(() -> read(stage, output));
  }

  private void read(Stage stage, SourceOutput<T> output) {
    Emitter.<T>readLazily(
        stream,
        element -> {
          output.emit(element);
          if (!output.wantsMore()) {
            throw stage.exit();
          }
        });
  }

  private static void refuseSecondRun() {
    throw new IllegalStateException("A pipeline that reads a Stream can run only once");
  }
}
