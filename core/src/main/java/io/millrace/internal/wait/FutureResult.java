package io.millrace.internal.wait;

import org.jspecify.annotations.Nullable;

/**
 * How a {@link ReadinessFuture} ends. A {@link CloseReason} makes it fail with that reason's
 * exception.
 */
public sealed interface FutureResult permits FutureResult.Success, CloseReason {
  /** The outcomes that complete a future normally. */
  enum Success implements FutureResult {
    /** The condition is true. */
    READY,
    /** The source that a consumer waits for has ended without a cause. */
    ENDED
  }

  /** For {@code whenReadable} on an empty source. Returns null if it has not ended. */
  static @Nullable FutureResult ofEmptySource(@Nullable CloseReason endReason) {
    return endReason == null || endReason.isFailure() ? endReason : Success.ENDED;
  }

  /** For {@code whenRoomFor}. Returns null if the future must wait. */
  static @Nullable FutureResult ofRoom(boolean hasRoom, @Nullable CloseReason closeReason) {
    return closeReason == null && hasRoom ? Success.READY : closeReason;
  }

  /**
   * For {@code whenDrainedTo}, which only a failure ends early. Returns null if the future must
   * wait.
   */
  static @Nullable FutureResult ofDraining(boolean drained, @Nullable CloseReason closeReason) {
    return ofRoom(drained, closeReason != null && closeReason.isFailure() ? closeReason : null);
  }
}
