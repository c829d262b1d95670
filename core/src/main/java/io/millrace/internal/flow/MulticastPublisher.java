package io.millrace.internal.flow;

import static java.util.Objects.requireNonNull;

import io.millrace.routing.Broadcast;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.function.Supplier;

/**
 * Gives each subscriber a publisher of its own, over a subscription of its own.
 *
 * @param <E> the type of the elements
 */
public final class MulticastPublisher<E> implements Flow.Publisher<E> {
  private final Supplier<? extends Broadcast.Subscription<? extends E>> subscribe;
  private final Executor executor;

  public MulticastPublisher(
      Supplier<? extends Broadcast.Subscription<? extends E>> subscribe, Executor executor) {
    this.subscribe = subscribe;
    this.executor = executor;
  }

  @Override
  public void subscribe(Flow.Subscriber<? super E> subscriber) {
    requireNonNull(subscriber, "subscriber");
    Broadcast.Subscription<? extends E> own = open();
    new ReceiverPublisher<E>(own, executor, own::close).subscribe(subscriber);
  }

  /**
   * A publisher reports a failure through onError, so one here becomes a subscription that has
   * failed.
   */
  private Broadcast.Subscription<? extends E> open() {
    try {
      return requireNonNull(subscribe.get(), "The supplier of subscriptions returned null");
    } catch (Throwable failure) {
      Broadcast<E> failed = Broadcast.withCapacity(1);
      failed.close(failure);
      return failed.subscribe();
    }
  }
}
