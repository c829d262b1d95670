package io.millrace.internal.routing.broadcast;

import static java.util.Objects.requireNonNull;

import io.millrace.QueueStats;
import io.millrace.Receiver;
import io.millrace.internal.routing.select.Selectable;
import io.millrace.internal.routing.select.Selectables;
import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.ReadinessFuture;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The methods of a subscription. They are declared here, in a public class, so that reflection can
 * call them.
 *
 * @param <E> the type of the elements
 */
public abstract class AbstractSubscription<E> implements Receiver<E>, AutoCloseable {
  static {
    Selectables.register(
        new Selectables.Finder() {
          @Override
          public <T> @Nullable Selectable<T> sourceOf(Receiver<T> receiver) {
            return receiver instanceof AbstractSubscription<T> subscription
                ? subscription.consumers
                : null;
          }
        });
  }

  private final LogConsumers<E> consumers;

  protected AbstractSubscription(LogProducers<E> producers, boolean evicting) {
    this.consumers = new LogConsumers<>(this, producers, evicting);
  }

  @Override
  public final @Nullable E poll() {
    return consumers.poll();
  }

  @Override
  public final @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    return consumers.poll(Checks.nanos(timeout, unit));
  }

  @Override
  public final E take() throws InterruptedException {
    return requireNonNull(consumers.poll(Checks.FOREVER));
  }

  @Override
  public final int drainTo(Collection<? super E> destination, int max) {
    return consumers.drainTo(requireNonNull(destination, "collection"), max);
  }

  @Override
  public final int takeBatch(Collection<? super E> destination, int max)
      throws InterruptedException {
    consumers.pace(max);
    return Receiver.super.takeBatch(destination, max);
  }

  @Override
  public final CompletableFuture<Boolean> whenReadable(Executor executor) {
    return consumers.futures().await(ReadinessFuture.forElement(executor));
  }

  public final QueueStats stats() {
    return consumers.stats();
  }

  @Override
  public final void close() {
    consumers.close();
  }

  @Override
  public final String toString() {
    return "Subscription[" + stats() + "]";
  }
}
