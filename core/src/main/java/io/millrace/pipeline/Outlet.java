package io.millrace.pipeline;

import io.millrace.pipeline.Pipeline.Sink;
import java.util.concurrent.atomic.AtomicInteger;

/** The last stage, which gives elements to the user's sink and alone can declare success. */
record Outlet<T>(int workers, Sink<? super T> sink) {
  void wire(Stage stage, Link<T> input) {
    AtomicInteger sawTheEnd = new AtomicInteger();
    stage.addThreads(
        "",
        workers,
        () -> {
          input.forEach(sink);
          sawTheEnd.incrementAndGet();
        });
    stage.atEnd(
        () -> {
          if (sawTheEnd.get() == workers) {
            stage.run().finish();
          }
        });
  }
}
