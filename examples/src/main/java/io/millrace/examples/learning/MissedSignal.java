package io.millrace.examples.learning;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A box for one element, on which a future can wait. The program makes the producer's call arrive
 * at the worst moment, so that the future misses its signal every time unless it looks again.
 */
public final class MissedSignal {
  private volatile @Nullable String element;
  private volatile @Nullable CompletableFuture<Boolean> waiting;

  private MissedSignal() {}

  public static void main(String[] args) {
    for (boolean lookAgain : new boolean[] {false, true}) {
      MissedSignal box = new MissedSignal();
      CompletableFuture<Boolean> future = box.whenReadable(() -> box.offer("job"), lookAgain);
      System.out.printf(
          "second look: %s, element: %s, future done: %s%n",
          lookAgain, box.element, future.isDone());
    }
  }

  private void offer(String offered) {
    element = offered;
    CompletableFuture<Boolean> future = waiting;
    if (future != null) {
      future.complete(true);
    }
  }

  /** {@code meanwhile} stands for what another thread does between two of these steps. */
  private CompletableFuture<Boolean> whenReadable(Runnable meanwhile, boolean lookAgain) {
    if (element != null) {
      return CompletableFuture.completedFuture(true);
    }
    meanwhile.run();
    CompletableFuture<Boolean> future = new CompletableFuture<>();
    waiting = future;
    if (lookAgain && element != null) {
      future.complete(true);
    }
    return future;
  }
}
