package io.millrace.pipeline;

import io.millrace.pipeline.Pipeline.Sink;
import java.util.List;

/** What becomes of an element that no mapper and no sink will get. */
interface Discard<T> {
  /** Never throws: a handler's failure goes to {@code run}. */
  void accept(Run run, T element);

  static <T> Discard<T> silently() {
    return new Silent<>();
  }

  /** Also tells {@code handler}, and blames its failures on the stage at {@code position}. */
  default Discard<T> andTell(Sink<? super T> handler, int position) {
    return (run, element) -> {
      accept(run, element);
      boolean before = run.raiseShield();
      try {
        handler.accept(element);
      } catch (Throwable failure) {
        run.fail(run.stage(position).name(), failure);
      }
      run.restoreShield(before);
    };
  }

  /** Discards a list by discarding its elements. */
  default Discard<List<T>> inLists() {
    return this::acceptAll;
  }

  default void acceptAll(Run run, List<T> elements) {
    for (int i = 0; i < elements.size(); i++) { // An iterator would take memory.
      accept(run, elements.get(i));
    }
  }

  /** No handler has been set. */
  record Silent<T>() implements Discard<T> {
    @Override
    public void accept(Run run, T element) {}
  }
}
