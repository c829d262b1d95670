package io.millrace.pipeline;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/** The source of {@link Pipeline#fromStream}. The first run uses the stream up, and closes it. */
final class StreamSource<T> implements Source<T> {
  private final Stream<? extends T> stream;
  private final AtomicBoolean used = new AtomicBoolean();

  StreamSource(Stream<? extends T> stream) {
    this.stream = stream;
  }

  @Override
  public void wire(Stage stage, Link<T> output) {
    if (used.getAndSet(true)) {
      stage.addThreads(
          "",
          1,
          () -> {
            throw new IllegalStateException("A pipeline that reads a Stream can run only once");
          });
      return;
    }
    // Not by its iterator, which would gather each inner stream of a flatMap in memory.
    stage.addThreads(
        "", 1, () -> stream.sequential().forEachOrdered(element -> Source.emit(output, element)));
    stage.atEnd(stream::close);
  }

  @Override
  public void giveUp(Stage stage) {
    if (!used.getAndSet(true)) {
      stage.atEnd(stream::close);
    }
  }
}
