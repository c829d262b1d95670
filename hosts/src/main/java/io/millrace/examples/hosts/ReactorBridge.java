package io.millrace.examples.hosts;

import io.millrace.Receiver;
import io.millrace.Sender;
import io.millrace.flow.Flows;
import java.util.concurrent.Executor;
import reactor.adapter.JdkFlowAdapter;
import reactor.core.publisher.Flux;

/** Connects queues to Project Reactor, with back-pressure and without a blocked thread. */
public final class ReactorBridge {
  private ReactorBridge() {}

  /** Returns the elements of {@code queue}. They are delivered on {@code executor}. */
  public static <E> Flux<E> read(Receiver<E> queue, Executor executor) {
    return JdkFlowAdapter.flowPublisherToFlux(Flows.publisher(queue, executor));
  }

  /** Fills {@code queue} from {@code flux}, and closes it when the flux ends. */
  public static <E> void write(Flux<E> flux, Sender<E> queue, Executor executor) {
    JdkFlowAdapter.publisherToFlowPublisher(flux).subscribe(Flows.subscriber(queue, executor));
  }
}
