package io.millrace.pipeline;

import io.millrace.internal.pipeline.run.Action;
import io.millrace.internal.pipeline.run.Discarder;
import io.millrace.internal.pipeline.run.Link;
import io.millrace.internal.pipeline.run.Run;
import io.millrace.internal.pipeline.run.Stage;
import io.millrace.internal.pipeline.stages.BatchStep;
import io.millrace.internal.pipeline.stages.SinkStep;
import io.millrace.internal.pipeline.stages.SourceOutput;
import io.millrace.internal.pipeline.stages.SourceStep;
import io.millrace.internal.pipeline.stages.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The stages so far, and what is known of the last one's output. That link is made only when a run
 * knows who reads it.
 *
 * @param names every stage's name, in order
 * @param writers how many threads write the output
 * @param batchSize the most elements that one item of the output stands for, or 0 if not batched
 * @param discarder what becomes of an item of the output that is not used
 * @param quota how much of the source these stages can use
 */
record Plan<T>(
    List<String> names,
    int writers,
    int batchSize,
    Discarder<T> discarder,
    SourceQuota quota,
    Wiring<T> wiring) {
  private static final String SINK = "sink";
  private static final int UNBATCHED = 0;

  /** One list being filled while another is read. */
  private static final int FEWEST_BATCHES = 2;

  /** A run that is being set up. */
  record Setup(Run run, int linkCapacity, long sourceQuota) {}

  /** Sets up the stages, from the source on, and returns the last one's output. */
  interface Wiring<T> {
    Link<T> wire(Setup setup, Supplier<Link<T>> makeOutput);
  }

  static <T> Plan<T> from(SourceStep<T> source) {
    Wiring<T> wiring =
        (setup, makeOutput) -> {
          Stage stage = setup.run().stage(0);
          Consumer<SourceOutput<T>> wireTo = source.open(stage);
          Link<T> output = makeOutput.get();
          wireTo.accept(new SourceOutput<>(stage, output, setup.sourceQuota()));
          return output;
        };
    return new Plan<>(List.of("source"), 1, UNBATCHED, Discarder.silent(), SourceQuota.ALL, wiring);
  }

  /** Adds a stage that turns each element into another. */
  <R> Plan<R> mapping(String kind, Step<T, R> step) {
    return then(kind, step, batchSize, Discarder.silent());
  }

  /** Adds a stage that passes on some of the elements as they are. */
  Plan<T> selecting(String kind, Step<T, T> step) {
    return then(kind, step, batchSize, discarder);
  }

  Plan<List<T>> batching(BatchStep<T> step) {
    long size = Math.max(1L, batchSize) * step.max();
    return then("batch", step, (int) Math.min(size, Integer.MAX_VALUE), discarder.inLists());
  }

  <R> Plan<R> flattening(String kind, Step<T, R> step) {
    return then(kind, step, UNBATCHED, Discarder.silent());
  }

  Plan<T> named(String name) {
    List<String> renamed = plus(names.subList(0, position()), name);
    return new Plan<>(renamed, writers, batchSize, discarder, quota, wiring);
  }

  Plan<T> onDiscard(Action<? super T> handler) {
    return new Plan<>(
        names, writers, batchSize, discarder.andTell(handler, position()), quota, wiring);
  }

  List<String> namesWithSink() {
    return Stream.concat(names.stream(), Stream.of(SINK)).toList();
  }

  /** Sets up all of a run's stages. */
  void wire(Run run, int linkCapacity, SinkStep<T> sink) {
    Setup setup = new Setup(run, linkCapacity, quota.elements());
    sink.wire(run.stage(names.size()), output(setup, sink.workers()));
  }

  private <R> Plan<R> then(String kind, Step<T, R> step, int newSize, Discarder<R> newDiscarder) {
    return new Plan<>(
        plus(names, kind + "-" + names.size()),
        step.writers(),
        newSize,
        newDiscarder,
        quota.after(step),
        (setup, makeOutput) -> {
          Link<T> input = output(setup, step.readers());
          Link<R> output = makeOutput.get();
          step.wire(setup.run().stage(names.size()), input, output);
          if (newSize != UNBATCHED) {
            output.reportAs(input);
          }
          return output;
        });
  }

  /** Sets up these stages, and returns their output. */
  private Link<T> output(Setup setup, int readers) {
    int capacity =
        batchSize == UNBATCHED
            ? setup.linkCapacity()
            : Math.max(FEWEST_BATCHES, setup.linkCapacity() / batchSize);
    Link.Dimensions dimensions = new Link.Dimensions(capacity, writers, readers);
    return wiring.wire(setup, () -> setup.run().linkAfter(position(), dimensions, discarder));
  }

  private int position() {
    return names.size() - 1;
  }

  private static List<String> plus(List<String> names, String name) {
    if (names.contains(name) || name.equals(SINK)) {
      throw new IllegalArgumentException("Two stages cannot both be named " + name);
    }
    List<String> all = new ArrayList<>(names);
    all.add(name);
    return List.copyOf(all);
  }
}
