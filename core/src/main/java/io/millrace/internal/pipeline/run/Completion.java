package io.millrace.internal.pipeline.run;

import static java.util.function.Function.identity;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** The futures that wait for a run's outcome: one a caller, so that none can spoil another's. */
final class Completion {
  /*
   * Failing a future allocates, so on a full heap its waiters would wait for ever. Passing on the
   * result of a future that has already failed does not. Each listener therefore also follows
   * `lastResort`, and completing that with a future failed in advance fails them all without
   * memory.
   */

  static {
    // The JVM allocates when it first runs that path, so run it while there is memory.
    Completion rehearsal = new Completion(new RuntimeException(), new CancellationException());
    List<CompletableFuture<Void>> unused = List.of(rehearsal.listen(), rehearsal.listen());
    rehearsal.lastResort.complete(rehearsal.failedInAdvance);
  }

  private final CompletableFuture<Void> failedInAdvance;
  private final CompletableFuture<Void> cancelledInAdvance;
  private final CompletableFuture<CompletableFuture<Void>> lastResort = new CompletableFuture<>();

  // These three change only under the monitor, and never once `settled` is set.
  private final List<CompletableFuture<Void>> listeners = new ArrayList<>();
  private @Nullable RuntimeException reason;
  private boolean settled;

  /** Takes what the run will report if it fails, and if it is cancelled. */
  Completion(RuntimeException failure, CancellationException cancellation) {
    this.failedInAdvance = failedWith(failure);
    this.cancelledInAdvance = failedWith(cancellation);
  }

  /** Wraps it now, or passing it on would. */
  private static CompletableFuture<Void> failedWith(RuntimeException reason) {
    return CompletableFuture.failedFuture(new CompletionException("The pipeline stopped", reason));
  }

  synchronized CompletableFuture<Void> listen() {
    if (settled) {
      return reason == null
          ? CompletableFuture.completedFuture(null)
          : CompletableFuture.failedFuture(reason);
    }
    CompletableFuture<Void> listener = lastResort.thenCompose(identity());
    listeners.add(listener);
    return listener;
  }

  /** Null is success. The first call decides; any call returns with the listeners completed. */
  void settle(@Nullable RuntimeException proposed) {
    RuntimeException decided = decide(proposed);
    try {
      for (int i = 0; i < listeners.size(); i++) { // An iterator would take memory.
        if (decided == null) {
          listeners.get(i).complete(null);
        } else {
          listeners.get(i).completeExceptionally(decided);
        }
      }
    } catch (OutOfMemoryError full) {
      if (decided != null) {
        lastResort.complete(
            decided instanceof CancellationException ? cancelledInAdvance : failedInAdvance);
      }
    }
  }

  private synchronized @Nullable RuntimeException decide(@Nullable RuntimeException proposed) {
    if (!settled) {
      settled = true;
      reason = proposed;
    }
    return reason;
  }
}
