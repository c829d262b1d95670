package io.millrace.internal.wait;

import static java.util.Objects.requireNonNull;

import io.millrace.QueueClosedException;
import org.jspecify.annotations.Nullable;

/** How a queue was closed. An open queue has none. */
public record Ending(@Nullable Throwable cause) {
  public static final Ending NORMAL = new Ending(null);

  public static Ending failure(Throwable cause) {
    return new Ending(requireNonNull(cause, "cause"));
  }

  public QueueClosedException exception() {
    return new QueueClosedException(cause);
  }
}
