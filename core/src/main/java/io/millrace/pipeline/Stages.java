package io.millrace.pipeline;

import static java.util.Objects.requireNonNull;

import io.millrace.BoundedQueue;
import io.millrace.pipeline.Pipeline.Filter;
import io.millrace.pipeline.Pipeline.Mapper;
import io.millrace.pipeline.Pipeline.Sink;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** What each kind of stage does, and the links and threads that it needs for that. */
final class Stages {
  /** How many elements a lone reader takes at once. It passes each result on by itself. */
  private static final int READ_BATCH = 256;

  private Stages() {}

  /** The stages so far, waiting to learn who reads them, since that decides their last ring. */
  interface Upstream<T> {
    /** Adds these stages to {@code run}, and returns their output. */
    BoundedQueue<T> wire(Run run, int readers);
  }

  static <T> Upstream<T> iterate(Iterable<? extends T> source) {
    return (run, readers) ->
        run.addStage(
            "source",
            1,
            readers,
            output -> {
              for (T element : source) {
                output.put(requireNonNull(element, "The source gave a null element"));
              }
            });
  }

  static <T> Upstream<T> drain(BoundedQueue<? extends T> source) {
    return (run, readers) ->
        run.addStage(
            "source",
            1,
            readers,
            output -> Stages.<T>readBatches(source, READ_BATCH, output::putAll));
  }

  static <T, R> Upstream<R> map(
      Upstream<T> upstream, String name, int workers, Mapper<? super T, ? extends R> mapper) {
    return (run, readers) -> {
      BoundedQueue<T> input = run.feed(name, upstream.wire(run, workers));
      return run.addStage(
          name,
          workers,
          readers,
          output ->
              readEach(run, input, workers, element -> output.put(apply(name, mapper, element))));
    };
  }

  /**
   * A dispatcher gives each element to the workers, and a promise of its result to a collector,
   * which redeems the promises in order. The ring of promises bounds how far workers can run ahead.
   */
  static <T, R> Upstream<R> mapInOrder(
      Upstream<T> upstream, String name, int workers, Mapper<? super T, ? extends R> mapper) {
    return (run, readers) -> {
      BoundedQueue<T> input = run.feed(name, upstream.wire(run, 1));
      BoundedQueue<Job<T, R>> jobs = run.newLink(1, workers, 1);
      BoundedQueue<Job<T, R>> promises = run.newLink(1, 1, workers);
      run.addThreads(
          name,
          "-dispatcher",
          1,
          () -> {
            readEach(
                run,
                input,
                1,
                element -> {
                  Job<T, R> job = new Job<>(element, new CompletableFuture<>());
                  promises.put(job);
                  jobs.put(job);
                });
            jobs.close();
            promises.close();
          });
      run.addThreads(
          name,
          "-worker",
          workers,
          () ->
              readEach(
                  run,
                  jobs,
                  workers,
                  job -> job.result().complete(apply(name, mapper, job.element()))));
      return run.addStage(
          name,
          1,
          readers,
          output -> readEach(run, promises, 1, job -> output.put(job.result().get())));
    };
  }

  static <T> Upstream<T> filter(Upstream<T> upstream, String name, Filter<? super T> filter) {
    return (run, readers) -> {
      BoundedQueue<T> input = run.feed(name, upstream.wire(run, 1));
      return run.addStage(
          name,
          1,
          readers,
          output ->
              readEach(
                  run,
                  input,
                  1,
                  element -> {
                    if (filter.test(element)) {
                      output.put(element);
                    }
                  }));
    };
  }

  static <T> Upstream<List<T>> batch(Upstream<T> upstream, String name, int max, Duration linger) {
    return (run, readers) -> {
      BoundedQueue<T> input = run.feed(name, upstream.wire(run, 1));
      return run.addStage(
          name,
          1,
          readers,
          output -> {
            for (List<T> batch = new ArrayList<>();
                input.takeBatch(batch, max, linger) > 0;
                batch = new ArrayList<>()) {
              output.put(batch);
            }
          });
    };
  }

  static <T> void sink(Upstream<T> upstream, Run run, Sink<? super T> sink) {
    BoundedQueue<T> input = run.feed("sink", upstream.wire(run, 1));
    run.addThreads(
        "sink",
        "",
        1,
        () -> {
          readEach(run, input, 1, sink);
          run.finish();
        });
  }

  /** Readers that share a link take one element at a time, so that slow ones spread among them. */
  private static <T> void readEach(
      Run run, BoundedQueue<T> input, int readers, Sink<? super T> action) throws Exception {
    readBatches(
        input,
        readers == 1 ? READ_BATCH : 1,
        (List<T> batch) -> {
          for (T element : batch) {
            run.checkNotStopped();
            action.accept(element);
          }
        });
  }

  private static <T> void readBatches(
      BoundedQueue<? extends T> input, int max, Sink<List<T>> action) throws Exception {
    List<T> batch = new ArrayList<>();
    while (input.takeBatch(batch, max) > 0) {
      action.accept(batch);
      batch.clear();
    }
  }

  private static <T, R> R apply(String stage, Mapper<? super T, ? extends R> mapper, T element)
      throws Exception {
    R result = mapper.apply(element);
    if (result == null) {
      throw new NullPointerException("Stage " + stage + " returned null");
    }
    return result;
  }

  private record Job<T, R>(T element, CompletableFuture<R> result) {}
}
