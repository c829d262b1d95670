package io.millrace.internal.pipeline.run;

import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What becomes of an element that no mapper and no sink will get. It serves any number of runs. */
public final class Discarder<T> {
  /** Null if no handler has been set. */
  private final @Nullable BiConsumer<Supervisor, T> handlers;

  private Discarder(@Nullable BiConsumer<Supervisor, T> handlers) {
    this.handlers = handlers;
  }

  public static <T> Discarder<T> silent() {
    return new Discarder<>(null);
  }

  /** Also tells {@code handler}, and blames its failures on the stage at {@code position}. */
  public Discarder<T> andTell(Action<? super T> handler, int position) {
    return new Discarder<>(
        (supervisor, element) -> {
          discard(supervisor, element);
          supervisor.clearUp(position, handler, element);
        });
  }

  /** Discards a list by discarding its elements. */
  public Discarder<List<T>> inLists() {
    return new Discarder<>(
        (supervisor, elements) -> {
          for (int i = 0; i < elements.size(); i++) { // An iterator would take memory.
            discard(supervisor, elements.get(i));
          }
        });
  }

  boolean isSilent() {
    return handlers == null;
  }

  /** Never throws: a handler's failure goes to {@code supervisor}. */
  void discard(Supervisor supervisor, T element) {
    if (handlers != null) {
      handlers.accept(supervisor, element);
    }
  }
}
