package io.millrace.pipeline;

import io.millrace.pipeline.Lanes.Lane;
import io.millrace.pipeline.Pipeline.Mapper;
import io.millrace.pipeline.Pipeline.Sink;

/** Maps on several threads, but elements with equal keys one at a time and in order. */
record KeyedMapStep<T, R>(
    int workers, Mapper<? super T, ?> key, Mapper<? super T, ? extends R> mapper)
    implements Step<T, R> {
  /*
   * A dispatcher adds each element to its key's lane. A lane is either on the `ready` link or with
   * exactly one worker, which maps its first element and passes the result on before it lets go.
   * That gives both orders. A lane with more to do goes to the back of `ready`, so a busy key
   * cannot keep a worker from the others.
   *
   * Every lane holds a place in the window, and `ready` is as long as that, so it is never full.
   */

  @Override
  public int writers() {
    return workers;
  }

  @Override
  public void wire(Stage stage, Link<T> input, Link<R> output) {
    Running running = new Running(stage, input, output);
    stage.addThreads("-dispatcher", 1, running::dispatch);
    stage.addThreads("", workers, running::work);
  }

  private final class Running {
    private final Stage stage;
    private final Link<T> input;
    private final Link<R> output;
    private final Window window;
    private final Lanes<T> lanes;
    private final Link<Lane<T>> ready;

    Running(Stage stage, Link<T> input, Link<R> output) {
      this.stage = stage;
      this.input = input;
      this.output = output;
      this.window = new Window(workers, input.capacity());
      this.lanes = new Lanes<>(input::discard);
      this.ready = Link.within(stage, window.size(), workers + 1, workers, Discard.silently());
      input.alsoCount(lanes::waiting);
      stage.atEnd(lanes::discardAll);
    }

    void dispatch() throws Exception {
      Mapper<T, Lane<T>> join = element -> lanes.add(keyOf(element), element);
      Sink<T> enqueue =
          element -> {
            Lane<T> lane = input.inspect(element, join);
            if (lane.claimFirstTurn()) {
              ready.put(lane);
            }
          };
      while (window.admit(max -> input.read(max, enqueue)) > 0) {}
      window.awaitEmpty(); // Until then, workers may put lanes back.
      ready.close();
    }

    void work() throws Exception {
      ready.forEach(this::serve);
    }

    private Object keyOf(T element) throws Exception {
      Object found = key.apply(element);
      if (found == null) {
        throw new NullPointerException("Stage " + stage.name() + " gave a null key");
      }
      return found;
    }

    private void serve(Lane<T> lane) throws Exception {
      while (true) {
        output.put(stage.apply(mapper, lanes.takeFirst(lane)));
        boolean finished = lanes.removeIfEmpty(lane);
        window.release();
        if (finished) {
          return;
        }
        if (ready.size() > 0) {
          ready.put(lane);
          return;
        }
        stage.checkNotStopped();
      }
    }
  }
}
