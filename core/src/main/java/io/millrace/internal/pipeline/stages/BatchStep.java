package io.millrace.internal.pipeline.stages;

import io.millrace.internal.pipeline.run.Demand;
import io.millrace.internal.pipeline.run.Link;
import io.millrace.internal.pipeline.run.Stage;
import io.millrace.internal.pipeline.run.StageCondition;
import io.millrace.internal.pipeline.run.WaitBreaker;
import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.CarrierShare;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Gathers elements into lists. With no weigher, only {@code max} fills one. */
public record BatchStep<T>(
    int max, long maxWeight, @Nullable ToIntFunction<? super T> weigher, long lingerNanos)
    implements Step<T, List<T>> {

  /** Elements are weighed after they are read, so this many may wait beyond a full list. */
  private static final int MOST_UNWEIGHED = 256;

  @Override
  public void wire(Stage stage, Link<T> input, Link<List<T>> output) {
    stage.addThread(new Batcher(stage, input, output)::run);
  }

  private final class Batcher {
    private final Stage stage;
    private final Link<T> input;
    private final Link<List<T>> output;
    private final StageCondition changed;
    private final Demand demand;
    private final WaitBreaker lingering;
    private final CarrierShare carrier = new CarrierShare();

    /** A queue makes room in an ArrayList before it gives up an element, so none can be lost. */
    private final List<T> open = new ArrayList<>();

    private int weighed;
    private long weight;
    private long startNanos;

    Batcher(Stage stage, Link<T> input, Link<List<T>> output) {
      this.stage = stage;
      this.input = input;
      this.output = output;
      this.changed = input.newCondition();
      this.lingering = new WaitBreaker(this::mustHurry);
      this.demand = new Demand(changed);

      output.reportTo(demand);
      stage.onShutdown(lingering::interrupt);
      stage.flushes().onStart(lingering::interrupt);

      stage.atEnd(() -> input.discardAll(open));
    }

    void run() throws Exception {
      while (!(input.isClosed() && input.size() == 0)) {
        if (open.isEmpty()) {
          input.takeInto(open, room());
          startNanos = System.nanoTime();
          sendFullLists();
        } else {
          addMoreOrSend();
        }
        carrier.afterElement();
      }
      stage.checkNotStopped();
      if (!open.isEmpty()) {
        send(open.size());
      }
    }

    private void addMoreOrSend() throws Exception {
      int queued = input.size();
      int moved;
      do { // What is queued now joins the list even if that is overdue.
        moved = input.pollInto(open, room(), lingerLeft(), lingering);
        queued -= moved;
        sendFullLists();
      } while (moved > 0 && queued > 0 && !open.isEmpty());
      if (!open.isEmpty() && lingerLeft() <= 0) {
        sendOrAwaitChange();
      }
    }

    private int room() {
      return Math.min(max - open.size(), weigher == null ? max : MOST_UNWEIGHED);
    }

    private boolean mustHurry() {
      return stage.isShuttingDown() || stage.flushes().isUnderWay();
    }

    private long lingerLeft() {
      return mustHurry() ? 0 : lingerNanos - (System.nanoTime() - startNanos);
    }

    private void sendFullLists() {
      while (weigher != null && weighed < open.size()) {
        int next = Checks.weight(weigher.applyAsInt(open.get(weighed)));
        if (weighed > 0 && next > maxWeight - weight) {
          send(weighed);
        }
        weighed++;
        weight += next;
        if (weight >= maxWeight) {
          send(weighed);
        }
      }
      if (open.size() == max) {
        send(max);
      }
    }

    private void sendOrAwaitChange() throws InterruptedException {
      if (demand.everyStageHasAFreeWorker()) {
        send(open.size());
      } else {
        changed.await(
            () -> input.size() > 0 || input.isClosed() || demand.everyStageHasAFreeWorker());
      }
    }

    /** Any elements after the first {@code count} begin the next list. */
    private void send(int count) {
      List<T> first = count == open.size() ? open : open.subList(0, count);
      List<T> list = new ArrayList<>(first);
      first.clear();
      weighed = 0;
      weight = 0;
      output.put(list);
      input.finish(count);
      if (!open.isEmpty()) {
        startNanos = System.nanoTime();
      }
    }
  }
}
