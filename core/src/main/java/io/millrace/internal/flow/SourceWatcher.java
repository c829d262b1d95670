package io.millrace.internal.flow;

import static java.util.Objects.requireNonNull;

import io.millrace.QueueClosedException;
import io.millrace.Receiver;
import io.millrace.internal.routing.select.Selectable;
import io.millrace.internal.routing.select.Selectables;
import io.millrace.internal.util.IntrusiveList;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.FutureResult;
import io.millrace.internal.wait.Observer;
import io.millrace.internal.wait.Relay;
import io.millrace.internal.wait.WaitQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * Tells a publisher whether its source has an element or has ended, and otherwise schedules it when
 * that may have changed. Only the publisher's loop calls it.
 */
abstract class SourceWatcher {
  /**
   * Returns null if the source is empty and open. The loop is then scheduled after its next change.
   */
  abstract @Nullable FutureResult watch();

  /** Leaves nothing behind on the source. Watching may start again later. */
  abstract void stop();

  static SourceWatcher of(Receiver<?> source, DrainLoop loop) {
    Selectable<?> known = Selectables.find(source);
    return known != null && !known.waitQueue().hasSingleWaker()
        ? new ByObserver(known, loop)
        : new ByFuture(source, loop);
  }

  /** Works with any receiver that has futures. */
  private static final class ByFuture extends SourceWatcher {
    private final Receiver<?> source;
    private final DrainLoop loop;
    private @Nullable CompletableFuture<Boolean> pending;

    ByFuture(Receiver<?> source, DrainLoop loop) {
      this.source = source;
      this.loop = loop;
    }

    @Override
    @Nullable FutureResult watch() {
      FutureResult result = pending == null ? FutureResult.Success.READY : resultOf(pending);
      if (result == FutureResult.Success.READY) { // That element may be gone, so ask again.
        pending = source.whenReadable(Runnable::run); // Its callback only schedules.
        result = resultOf(pending);
        if (result == null) {
          loop.scheduleAfter(pending);
        }
      }
      return result;
    }

    @Override
    void stop() {
      if (pending != null) {
        pending.cancel(false);
      }
      pending = null;
    }

    private static @Nullable FutureResult resultOf(CompletableFuture<Boolean> future) {
      if (!future.isDone()) {
        return null;
      }
      try {
        return future.join() ? FutureResult.Success.READY : FutureResult.Success.ENDED;
      } catch (CompletionException wrapper) {
        Throwable failure = requireNonNull(wrapper.getCause());
        return new CloseReason(
            failure instanceof QueueClosedException ? failure.getCause() : failure);
      }
    }
  }

  /**
   * Stays in the source's wait queue from one wait to the next. That is several times cheaper than
   * a future for each wait, but it makes no timed rechecks, so it does not suit a single waker.
   */
  private static final class ByObserver extends SourceWatcher implements Observer {
    private final Selectable<?> source;
    private final WaitQueue waitQueue;
    private final DrainLoop loop;
    private IntrusiveList.@Nullable Node<Observer> node;

    ByObserver(Selectable<?> source, DrainLoop loop) {
      this.source = source;
      this.waitQueue = source.waitQueue();
      this.loop = loop;
    }

    @Override
    @Nullable FutureResult watch() {
      if (node == null) {
        node = new IntrusiveList.Node<>();
        waitQueue.addObserver(node, this);
      }
      if (source.hasElement()) {
        return FutureResult.Success.READY;
      }
      waitQueue.requestSignal();
      return source.hasElement()
          ? FutureResult.Success.READY
          : FutureResult.ofEmptySource(source.endReason());
    }

    @Override
    void stop() {
      if (node != null) {
        waitQueue.removeObserver(node);
      }
      node = null;
    }

    @Override
    public void signal(@Nullable Relay relay) {
      loop.schedule();
    }
  }
}
