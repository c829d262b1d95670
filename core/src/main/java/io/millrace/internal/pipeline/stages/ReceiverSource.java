package io.millrace.internal.pipeline.stages;

import io.millrace.QueueClosedException;
import io.millrace.Receiver;
import io.millrace.internal.pipeline.run.Action;
import io.millrace.internal.pipeline.run.ReadAhead;
import io.millrace.internal.pipeline.run.Stage;
import io.millrace.internal.pipeline.run.WaitBreaker;
import java.util.function.Consumer;

/**
 * Reads a queue, or any receiver. It takes only what its link has room for, or else one element.
 * The rest stay where a cancel cannot lose them and an urgent one can overtake them.
 */
public record ReceiverSource<T>(Receiver<? extends T> receiver) implements SourceStep<T> {
  @Override
  public Consumer<SourceOutput<T>> open(Stage stage) {
    WaitBreaker breaker = new WaitBreaker();
    stage.onStop(breaker::trip);
    stage.onShutdown(breaker::trip);
    ReadAhead.Fetch<T> take =
        (taken, max) -> {
          try {
            breaker.run(() -> receiver.takeBatch(taken, max));
          } catch (QueueClosedException withACause) {
            stage.failAfterTheSink(withACause);
          }
        };
    return output -> {
      ReadAhead<T> readAhead = new ReadAhead<>(stage, output::discard);
      Action<T> emit = output::emit;
      stage.addThread(
          () -> {
            while (output.wantsMore() && readAhead.read(take, output.appetite(), emit) > 0) {}
          });
    };
  }
}
