package io.millrace.examples.hosts;

import io.millrace.Receiver;
import io.millrace.Sender;
import io.millrace.flow.Flows;
import io.smallrye.mutiny.Multi;
import java.util.concurrent.Executor;

/** Connects queues to Mutiny, with back-pressure and without a blocked thread. */
public final class MutinyBridge {
  private MutinyBridge() {}

  /** Returns the elements of {@code queue}. They are delivered on {@code executor}. */
  public static <E> Multi<E> read(Receiver<E> queue, Executor executor) {
    return Multi.createFrom().publisher(Flows.publisher(queue, executor));
  }

  /** Fills {@code queue} from {@code multi}, and closes it when the stream ends. */
  public static <E> void write(Multi<E> multi, Sender<E> queue, Executor executor) {
    multi.subscribe(Flows.subscriber(queue, executor));
  }
}
