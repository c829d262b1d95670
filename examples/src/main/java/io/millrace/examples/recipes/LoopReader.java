package io.millrace.examples.recipes;

import io.millrace.Receiver;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Reads a queue on an event loop, which is an executor with one thread that must never block. */
public final class LoopReader<E> {
  private final Receiver<E> queue;
  private final Executor loop;
  private final Consumer<E> action;
  private final CompletableFuture<Void> ended = new CompletableFuture<>();

  private LoopReader(Receiver<E> queue, Executor loop, Consumer<E> action) {
    this.queue = queue;
    this.loop = loop;
    this.action = action;
  }

  /**
   * Gives each element to {@code action}, on {@code loop}. The result completes when the queue has
   * ended. It fails if the queue was closed with a cause or the action throws, and then the rest of
   * that batch is lost.
   */
  public static <E> CompletableFuture<Void> start(
      Receiver<E> queue, Executor loop, Consumer<E> action) {
    LoopReader<E> reader = new LoopReader<>(queue, loop, action);
    // A future that is complete already runs a new callback at once, on the calling thread.
    loop.execute(reader::readWhenReadable);
    return reader.ended;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Its outcome goes to `ended`.
  private void readWhenReadable() {
    queue
        .whenReadable(loop)
        .thenAccept(
            readable -> {
              if (readable) {
                List<E> batch = new ArrayList<>();
                queue.drainTo(batch, 100); // A limit, so that the loop's other tasks get a turn.
                batch.forEach(action);
                readWhenReadable();
              } else {
                ended.complete(null);
              }
            })
        .whenComplete(
            (nothing, failure) -> {
              if (failure != null) {
                ended.completeExceptionally(failure);
              }
            });
  }
}
