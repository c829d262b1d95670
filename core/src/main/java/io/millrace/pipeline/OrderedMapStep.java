package io.millrace.pipeline;

import io.millrace.pipeline.Pipeline.Mapper;
import org.jspecify.annotations.Nullable;

/** Maps on several threads, and passes the results on in the order of the input. */
record OrderedMapStep<T, R>(int workers, Mapper<? super T, ? extends R> mapper)
    implements Step<T, R> {
  /*
   * A dispatcher wraps each element in a job and puts that on two links. The workers take jobs from
   * one. A collector takes them from the other, and so in order, and waits for each one's result.
   * Both links are as long as the window, so only the window ever holds the dispatcher up.
   *
   * The collector's link owns the jobs. After a stop, once all the stage's threads have ended, it
   * discards whichever of the element and the result each job still has.
   */

  @Override
  public void wire(Stage stage, Link<T> input, Link<R> output) {
    Running running = new Running(stage, input, output);
    stage.addThreads("-dispatcher", 1, running::dispatch);
    stage.addThreads("-worker", workers, running::work);
    stage.addThreads("", 1, running::collect);
  }

  private final class Running {
    private final Stage stage;
    private final Link<T> input;
    private final Link<R> output;
    private final Window<T> window;
    private final Link<Job<T, R>> toMap;
    private final Link<Job<T, R>> inOrder;

    /** The job that the collector gave up on, which a worker may yet finish. */
    private @Nullable Job<T, R> unclaimed;

    Running(Stage stage, Link<T> input, Link<R> output) {
      this.stage = stage;
      this.input = input;
      this.output = output;
      this.window = new Window<>(input, workers);
      this.toMap = Link.within(stage, window.size(), 1, workers, Discard.silently());
      this.inOrder =
          Link.within(stage, window.size(), 1, 1, (run, job) -> job.discard(input, output));
      input.alsoCount(toMap::size);
      stage.atEnd(this::discardUnclaimed);
    }

    void dispatch() throws Exception {
      Mapper<T, Job<T, R>> wrap = Job::new;
      window.admitAll(
          element -> {
            Job<T, R> job = input.inspect(element, wrap);
            inOrder.put(job);
            toMap.put(job);
          });
      inOrder.close();
      toMap.close();
    }

    void work() throws Exception {
      toMap.forEach(job -> job.complete(stage.apply(mapper, job.takeElement())));
    }

    void collect() throws Exception {
      inOrder.forEach(
          job -> {
            output.put(resultOf(job));
            window.release(1);
          });
    }

    private R resultOf(Job<T, R> job) throws InterruptedException {
      try {
        return job.awaitResult();
      } catch (Throwable stop) {
        unclaimed = job;
        throw stop;
      }
    }

    private void discardUnclaimed() {
      if (unclaimed != null) {
        inOrder.discard(unclaimed);
        unclaimed = null;
      }
    }
  }
}
