package io.millrace.internal.pipeline.stages;

import io.millrace.internal.pipeline.run.Action;
import io.millrace.internal.pipeline.run.Link;
import io.millrace.internal.pipeline.run.Stage;
import java.util.concurrent.atomic.AtomicInteger;

/** The last stage, which gives elements to the user's sink and alone can declare success. */
public record SinkStep<T>(int workers, Action<? super T> sink) {
  public void wire(Stage stage, Link<T> input) {
    AtomicInteger sawTheEnd = new AtomicInteger();
    stage.addThreads(
        "",
        workers,
        () -> {
          input.forEach(sink);
          sawTheEnd.incrementAndGet();
        });
    stage.atEnd(() -> stage.finishRun(sawTheEnd.get() == workers));
  }
}
