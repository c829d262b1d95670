package io.millrace.locking;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the user's listener of each dropped element, once. Call it with the lock released. */
final class EvictionListener<E> {
  private final Consumer<? super E> onEvict;

  EvictionListener(Consumer<? super E> onEvict) {
    this.onEvict = requireNonNull(onEvict, "onEvict");
  }

  void report(@Nullable E dropped) {
    if (dropped != null) {
      onEvict.accept(dropped);
    }
  }

  /**
   * A listener that throws still hears of the rest; then its first exception goes to the caller.
   */
  void reportAll(List<E> dropped) {
    for (int i = 0; i < dropped.size(); i++) {
      try {
        report(dropped.get(i));
      } catch (RuntimeException | Error failure) {
        dropped.subList(i + 1, dropped.size()).forEach(rest -> reportAfter(failure, rest));
        throw failure;
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // A throwable cannot suppress itself.
  private void reportAfter(Throwable first, E dropped) {
    try {
      report(dropped);
    } catch (RuntimeException | Error later) {
      if (later != first) {
        first.addSuppressed(later);
      }
    }
  }
}
