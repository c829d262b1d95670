package io.millrace;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.util.Checks;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** One of the parts that {@link Sender#split} returns. */
final class SenderView<E> implements Sender<E> {
  private final Sender<E> queue;
  private final AtomicInteger openViews;
  private final AtomicBoolean closed = new AtomicBoolean();

  private SenderView(Sender<E> queue, AtomicInteger openViews) {
    this.queue = queue;
    this.openViews = openViews;
  }

  static <E> List<Sender<E>> split(Sender<E> queue, int parts) {
    Checks.atLeastOne("parts", parts);
    AtomicInteger openViews = new AtomicInteger(parts);
    List<Sender<E>> views = new ArrayList<>();
    while (views.size() < parts) {
      views.add(new SenderView<>(queue, openViews));
    }
    return List.copyOf(views);
  }

  @Override
  public boolean offer(E element) {
    Checks.element(element);
    return !closed.get() && queue.offer(element);
  }

  @Override
  public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
    Checks.element(element);
    checkOpen();
    return queue.offer(element, timeout, unit);
  }

  @Override
  public void put(E element) throws InterruptedException {
    Checks.element(element);
    checkOpen();
    queue.put(element);
  }

  @Override
  public int offerAll(List<? extends E> elements) {
    if (closed.get()) {
      Checks.elements(elements);
      return 0;
    }
    return queue.offerAll(elements);
  }

  @Override
  public void putAll(List<? extends E> elements) throws InterruptedException {
    if (closed.get()) {
      Checks.elements(elements);
    }
    checkOpen();
    queue.putAll(elements);
  }

  @Override
  public void close() {
    if (!closed.getAndSet(true) && openViews.decrementAndGet() == 0) {
      queue.close();
    }
  }

  @Override
  public void close(Throwable cause) {
    requireNonNull(cause, "cause");
    if (!closed.getAndSet(true)) {
      queue.close(cause);
    }
  }

  @Override
  public boolean isClosed() {
    return closed.get() || queue.isClosed();
  }

  @Override
  public CompletableFuture<Void> whenRoomFor(E element, Executor executor) {
    if (!isClosedAlone()) {
      return queue.whenRoomFor(element, executor);
    }
    Checks.element(element);
    requireNonNull(executor, "executor");
    CompletableFuture<Void> future = new CompletableFuture<>();
    try {
      executor.execute(
          new Runnable() {
            @Override
            public void run() {
              future.completeExceptionally(new QueueClosedException(null));
            }
          });
    } catch (Throwable refused) {
      future.completeExceptionally(refused);
    }
    return future;
  }

  @Override
  public CompletableFuture<Void> whenDrainedTo(int size, Executor executor) {
    return queue.whenDrainedTo(size, executor);
  }

  @Override
  public List<Sender<E>> split(int parts) {
    queue.split(parts); // This throws if the queue does not allow so many producers.
    return split(this, parts);
  }

  private void checkOpen() throws InterruptedException {
    if (isClosedAlone()) {
      Checks.notInterrupted();
      throw new QueueClosedException(null);
    }
  }

  /** If the queue is closed too, it refuses the insert itself, with its own cause. */
  private boolean isClosedAlone() {
    return closed.get() && !queue.isClosed();
  }
}
