package io.millrace.internal.pipeline.stages.parallel;

import io.millrace.internal.pipeline.run.Action;
import io.millrace.internal.pipeline.run.Discarder;
import io.millrace.internal.pipeline.run.Link;
import io.millrace.internal.pipeline.run.Stage;
import io.millrace.internal.pipeline.run.Transform;
import io.millrace.internal.pipeline.stages.Step;
import io.millrace.internal.pipeline.stages.parallel.KeyedBacklog.Lane;
import io.millrace.internal.wait.CarrierShare;

/** Maps on several threads, but elements with equal keys one at a time and in order. */
public record KeyedMapStep<T, R>(
    int workers, Transform<? super T, ?> key, Transform<? super T, ? extends R> mapper)
    implements Step<T, R> {
  /*
   * A dispatcher adds each element to its key's lane. A lane is either on the `ready` link or with
   * exactly one worker, which maps its first element and passes the result on before it lets go.
   * That gives both orders. A lane with more to do goes to the back of `ready`, so a busy key
   * cannot keep a worker from the others.
   *
   * Every lane holds a place in the InFlightLimit, and `ready` is as long as that, so it is never
   * full.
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
    private final InFlightLimit inFlight;
    private final KeyedBacklog<T> lanes;
    private final Link<Lane<T>> ready;

    Running(Stage stage, Link<T> input, Link<R> output) {
      this.stage = stage;
      this.input = input;
      this.output = output;
      this.inFlight = new InFlightLimit(stage, workers, input.capacity());
      this.lanes = new KeyedBacklog<>(input::discard);
      this.ready = Link.within(stage, inFlight.size(), workers + 1, workers, Discarder.silent());
      ready.reportAs(input);
      input.alsoCount(lanes::waiting);
      stage.atEnd(lanes::discardAll);
    }

    void dispatch() throws Exception {
      Transform<T, Lane<T>> join = element -> lanes.add(keyOf(element), element);
      Action<T> enqueue =
          element -> {
            Lane<T> lane = input.inspect(element, join);
            if (lane.claimFirstTurn()) {
              ready.put(lane);
            }
          };
      while (inFlight.admit(max -> input.readUnfinished(max, enqueue)) > 0) {}
      inFlight.awaitEmpty(); // Until then, workers may put lanes back.
      ready.close();
    }

    void work() throws Exception {
      CarrierShare carrier = new CarrierShare();
      ready.forEach(lane -> serve(lane, carrier));
    }

    private Object keyOf(T element) throws Exception {
      Object found = key.apply(element);
      if (found == null) {
        throw new NullPointerException("Stage " + stage.name() + " gave a null key");
      }
      return found;
    }

    private void serve(Lane<T> lane, CarrierShare carrier) throws Exception {
      while (true) {
        output.put(stage.apply(mapper, lanes.takeFirst(lane)));
        boolean finished = lanes.removeIfEmpty(lane);
        inFlight.release();
        input.finish(1);
        if (finished) {
          return;
        }
        if (ready.size() > 0) {
          ready.put(lane);
          return;
        }
        carrier.afterElement();
        stage.checkNotStopped();
      }
    }
  }
}
