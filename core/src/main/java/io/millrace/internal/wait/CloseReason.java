package io.millrace.internal.wait;

import static java.util.Objects.requireNonNull;

import io.millrace.QueueClosedException;
import org.jspecify.annotations.Nullable;

/** How a queue was closed. An open queue has none. */
public record CloseReason(@Nullable Throwable cause) {
  public static final CloseReason NORMAL = new CloseReason(null);

  public static CloseReason failure(Throwable cause) {
    return new CloseReason(requireNonNull(cause, "cause"));
  }

  public QueueClosedException exception() {
    return new QueueClosedException(cause);
  }
}
