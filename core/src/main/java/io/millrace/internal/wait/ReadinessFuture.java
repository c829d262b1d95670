package io.millrace.internal.wait;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.util.Checks;
import io.millrace.internal.util.IntrusiveList;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@code whenReadable}, {@code whenRoomFor} or {@code whenDrainedTo}. It is the entry
 * in a {@link PendingFutures}, and then the task that completes the caller's future.
 *
 * @param <T> the type of the future's result
 */
public final class ReadinessFuture<T extends @Nullable Object>
    extends IntrusiveList.Node<ReadinessFuture<?>> implements Runnable {
  /** The watermark of a future that waits for an element or for room, and not for a size. */
  static final int NO_WATERMARK = -1;

  final int watermark;
  private final CompletableFuture<T> future = new CompletableFuture<>();
  private final Executor executor;
  private final @Nullable T ifReady;
  private final @Nullable T ifEnded;

  /** The set in which it is pending, if any. */
  volatile @Nullable PendingFutures owner;

  // These two are set by the thread that finds it due.
  private @Nullable FutureResult outcome;
  private @Nullable ReadinessFuture<?> nextDue;

  private ReadinessFuture(
      int watermark, Executor executor, @Nullable T ifReady, @Nullable T ifEnded) {
    this.watermark = watermark;
    this.executor = requireNonNull(executor, "executor");
    this.ifReady = ifReady;
    this.ifEnded = ifEnded;
  }

  public static ReadinessFuture<Boolean> forElement(Executor executor) {
    return new ReadinessFuture<>(NO_WATERMARK, executor, true, false);
  }

  public static ReadinessFuture<Void> forRoom(Object element, Executor executor) {
    Checks.element(element);
    return new ReadinessFuture<>(NO_WATERMARK, executor, null, null);
  }

  public static ReadinessFuture<Void> forSize(int size, Executor executor) {
    return new ReadinessFuture<>(Checks.notNegative("size", size), executor, null, null);
  }

  /** Hands each of a chain of due futures to its executor. Call it with no lock held. */
  public static void dispatchAll(@Nullable ReadinessFuture<?> chain) {
    ReadinessFuture<?> next = chain;
    while (next != null) {
      ReadinessFuture<?> due = next;
      next = due.nextDue;
      due.nextDue = null;
      due.dispatch();
    }
  }

  public CompletableFuture<T> future() {
    return future;
  }

  /** Records the outcome, and returns this as the new start of {@code chain}. */
  ReadinessFuture<?> due(FutureResult result, @Nullable ReadinessFuture<?> chain) {
    outcome = result;
    nextDue = chain;
    return this;
  }

  /** Makes it leave its set if the caller cancels the future, or completes it in any other way. */
  @SuppressWarnings("FutureReturnValueIgnored") // The action does not throw.
  void leaveWhenAbandoned() {
    future.handle(
        new BiFunction<@Nullable T, @Nullable Throwable, Boolean>() {
          @Override
          public Boolean apply(@Nullable T result, @Nullable Throwable failure) {
            PendingFutures set = owner;
            return set != null && set.abandon(ReadinessFuture.this);
          }
        });
  }

  @Override
  @SuppressWarnings("NullAway") // The result of a future of Void is null.
  public void run() {
    if (outcome instanceof CloseReason reason) {
      try {
        future.completeExceptionally(reason.exception());
      } catch (OutOfMemoryError full) {
        future.completeExceptionally(full);
      }
    } else {
      future.complete(outcome == FutureResult.Success.READY ? ifReady : ifEnded);
    }
  }

  /** It does not throw, because the caller has usually just moved an element. */
  private void dispatch() {
    try {
      try {
        executor.execute(this);
      } catch (Throwable refused) {
        future.completeExceptionally(refused);
      }
    } catch (VirtualMachineError cannotEvenFail) {
      if (outcome instanceof FutureResult.Success) {
        run(); // That needs no memory, and is better than leaving the caller to wait for ever.
      }
    }
  }
}
