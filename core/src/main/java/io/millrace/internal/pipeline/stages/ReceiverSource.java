package io.millrace.internal.pipeline.stages;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.millrace.QueueClosedException;
import io.millrace.Receiver;
import io.millrace.internal.pipeline.run.Action;
import io.millrace.internal.pipeline.run.Flushes;
import io.millrace.internal.pipeline.run.ReadAhead;
import io.millrace.internal.pipeline.run.Stage;
import io.millrace.internal.pipeline.run.WaitBreaker;
import io.millrace.internal.routing.select.SourceProbe;
import java.util.Collection;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a queue, or any receiver. It takes only what its link has room for, or else one element.
 * The rest stay where a cancel cannot lose them and an urgent one can overtake them.
 *
 * <p>If taking can run the user's code, it takes one element at a time. That code may be slow,
 * block or throw, and must not do so while elements that were taken earlier wait here.
 */
public record ReceiverSource<T>(Receiver<? extends T> receiver) implements SourceStep<T> {
  @Override
  public Consumer<SourceOutput<T>> open(Stage stage) {
    return output -> stage.addThread(new ReceiverReader(stage, output)::run);
  }

  private final class ReceiverReader {
    private final Stage stage;
    private final SourceOutput<T> output;
    private final @Nullable SourceProbe<? extends T> probe = SourceProbe.of(receiver);
    private final ReadAhead<T> readAhead;
    private final WaitBreaker reading;
    private final WaitBreaker waiting;
    private final Flushes flushes;
    private boolean ended;

    ReceiverReader(Stage stage, SourceOutput<T> output) {
      this.stage = stage;
      this.output = output;
      this.readAhead = new ReadAhead<>(stage, output::discard);
      this.flushes = stage.flushes();
      this.reading = new WaitBreaker(this::mustEnd);
      // The wait checks mustEnd too, because a listener may have swallowed the read's interrupt.
      this.waiting = new WaitBreaker(() -> mustEnd() || flushes.needsSource());
      if (probe != null) {
        flushes.coverBacklog(probe::backlog);
        flushes.onStart(waiting::interrupt);
      }
      // After an early end, a function or a listener is interrupted later, with the stages'
      // threads.
      stage.onStop(probe != null ? waiting::interrupt : reading::interrupt);
      stage.onShutdown(reading::interrupt);
    }

    private boolean mustEnd() {
      return stage.isStopped() || stage.isShuttingDown();
    }

    void run() throws Exception {
      boolean batches = probe != null && !probe.runsUserCode();
      ReadAhead.Fetch<T> fetch = (taken, max) -> reading.run(() -> takeUnlessEnded(taken, max));
      Action<T> emit = output::emit;
      while (!ended && output.wantsMore()) {
        readAhead.read(fetch, batches ? output.appetite() : 1, emit);
      }
    }

    private void takeUnlessEnded(Collection<? super T> taken, int max) throws Exception {
      try {
        if (probe == null) {
          ended = receiver.takeBatch(taken, max) == 0;
        } else {
          takeOrWait(probe, taken, max);
        }
      } catch (QueueClosedException closed) {
        ended = true;
        if (closed.getCause() != null) {
          stage.failAfterTheSink(closed);
        }
      }
    }

    private void takeOrWait(SourceProbe<? extends T> source, Collection<? super T> taken, int max)
        throws Exception {
      if (max > 1 && source.takeWhatIsThere(taken, max) > 0) {
        return;
      }
      T element = receiver.poll(0, NANOSECONDS); // This also reports the end.
      if (element != null) {
        taken.add(element);
        return;
      }
      if (source.mayProceed()) {
        // An element has just come, or the poll gave up after a slow listener or a stalled thread.
        return;
      }
      flushes.afterFindingNothing();
      flushes.setSourceIsWaiting(true);
      waiting.run(source::await); // It runs none of the user's code, so a flush may interrupt it.
      flushes.setSourceIsWaiting(false);
    }
  }
}
