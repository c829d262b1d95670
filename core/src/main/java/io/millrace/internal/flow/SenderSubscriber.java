package io.millrace.internal.flow;

import static java.util.Objects.requireNonNull;

import io.millrace.QueueClosedException;
import io.millrace.Sender;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Inserts what a publisher gives into a sender.
 *
 * @param <E> the type of the elements
 */
public final class SenderSubscriber<E> extends DrainLoop implements Flow.Subscriber<E> {
  /*
   * onNext adds to a buffer. One loop makes every offer, request and cancel, so they never overlap.
   * An onNext that is called inside the loop's own request acts for the loop.
   *
   * Invariant: the outstanding demand, the buffer's size and `toRequest` add up to WINDOW, from the
   * first request on.
   */

  private static final int WINDOW = 64;

  /**
   * Requesting in batches is cheaper, and the rest of the window keeps the publisher busy
   * meanwhile.
   */
  private static final int REQUEST_BATCH = WINDOW / 2;

  private final Sender<? super E> sink;
  private final Queue<E> buffer = new ConcurrentLinkedQueue<>();
  private final AtomicReference<Flow.@Nullable Subscription> subscription = new AtomicReference<>();

  /** Written before {@link #ended}. */
  private volatile @Nullable Throwable error;

  private volatile boolean ended;
  private volatile boolean stopped;

  // Only the loop uses these.
  private int toRequest = WINDOW;
  private @Nullable CompletableFuture<Void> room;

  /** The loop's thread while it is inside a request. No other thread can find itself here. */
  private @Nullable Thread requester;

  public SenderSubscriber(Sender<? super E> sink, Executor executor) {
    super(executor);
    this.sink = sink;
  }

  @Override
  public void onSubscribe(Flow.Subscription offered) {
    if (subscription.compareAndSet(null, requireNonNull(offered, "subscription"))) {
      schedule();
    } else {
      offered.cancel();
    }
  }

  @Override
  public void onNext(E element) {
    requireNonNull(element, "element");
    if (!stopped) {
      buffer.add(element);
      if (Thread.currentThread().equals(requester)) {
        insertDuringRequest();
      } else {
        schedule();
      }
    }
  }

  @Override
  public void onError(Throwable failure) {
    error = requireNonNull(failure, "failure");
    onComplete();
  }

  @Override
  public void onComplete() {
    ended = true;
    schedule();
  }

  @Override
  boolean step() {
    if (stopped) {
      buffer.clear();
      return false;
    }
    if (room != null) {
      return room.isDone() && readOutcome(room);
    }
    boolean noMoreComing = ended; // Read before the buffer, which gets the last element first.
    E element = buffer.peek();
    if (toRequest >= REQUEST_BATCH && !noMoreComing) {
      requestMore();
    } else if (element != null) {
      insert(element);
    } else if (noMoreComing) {
      stop();
      closeSink(error);
    } else {
      return false;
    }
    return true;
  }

  @Override
  void abort(Throwable failure) {
    if (!stopped) {
      try {
        stop();
      } finally {
        closeSink(failure);
      }
    }
  }

  private void requestMore() {
    int count = toRequest;
    toRequest = 0;
    if (sink.isClosed()) {
      stop();
    } else {
      requester = Thread.currentThread();
      try {
        requireNonNull(subscription.get()).request(count);
      } finally {
        requester = null;
      }
    }
  }

  /**
   * A publisher may make its elements inside the request, and slowly. They must not wait for its
   * end.
   */
  private void insertDuringRequest() {
    countExtraStep();
    try {
      if (room != null && room.isDone()) {
        readOutcome(room);
      }
      for (E next = buffer.peek(); next != null && room == null; next = buffer.peek()) {
        insert(next);
      }
    } catch (Throwable failure) {
      abort(failure);
    }
  }

  private void insert(E element) {
    if (sink.offer(element)) {
      buffer.remove();
      toRequest++;
    } else {
      room = sink.whenRoomFor(element, Runnable::run); // Its callback only schedules.
      scheduleAfter(room);
    }
  }

  private boolean readOutcome(CompletableFuture<Void> done) {
    room = null;
    try {
      done.join();
    } catch (CompletionException wrapper) {
      if (wrapper.getCause() instanceof QueueClosedException) {
        stop();
      } else {
        abort(requireNonNull(wrapper.getCause()));
      }
    }
    return true;
  }

  private void stop() {
    stopped = true;
    buffer.clear();
    if (room != null) {
      room.cancel(false);
    }
    Flow.Subscription upstream = subscription.get();
    if (upstream != null && !ended) {
      upstream.cancel();
    }
  }

  private void closeSink(@Nullable Throwable cause) {
    if (cause == null) {
      sink.close();
    } else {
      sink.close(cause);
    }
  }
}
