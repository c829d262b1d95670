package io.millrace.internal.wait;

import static java.util.Objects.requireNonNull;

import io.millrace.QueueClosedException;
import org.jspecify.annotations.Nullable;

/** Why a queue was closed: normally, or by a failure. An open queue has no reason. */
public record CloseReason(@Nullable Throwable cause) implements FutureResult {
  public static final CloseReason NORMAL = new CloseReason(null);

  public static CloseReason failure(Throwable cause) {
    return new CloseReason(requireNonNull(cause, "cause"));
  }

  /** Throws the exception for {@code reason}, unless that is null. */
  public static void throwIfAny(@Nullable CloseReason reason) {
    if (reason != null) {
      throw reason.exception();
    }
  }

  public boolean isFailure() {
    return cause != null;
  }

  public QueueClosedException exception() {
    return new QueueClosedException(cause);
  }
}
