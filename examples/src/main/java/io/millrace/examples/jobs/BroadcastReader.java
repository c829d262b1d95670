package io.millrace.examples.jobs;

import io.millrace.pipeline.Pipeline;
import io.millrace.routing.Broadcast;

/** Reads a broadcast through a pipeline. */
public final class BroadcastReader {
  private BroadcastReader() {}

  /**
   * A pipeline never closes its source, and a subscription that nobody reads stops the whole
   * broadcast. So this closes it when the run ends.
   */
  public static <T> Pipeline.Handle start(Broadcast<T> feed, Pipeline.Sink<T> sink) {
    Broadcast.Subscription<T> events = feed.subscribe();
    Pipeline.Handle run = Pipeline.fromReceiver(events).start(sink);
    var unused = run.completion().whenComplete((none, failure) -> events.close());
    return run;
  }
}
