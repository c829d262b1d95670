package io.millrace.internal.routing.select;

import static java.util.Objects.requireNonNull;

import io.millrace.QueueClosedException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Which source the next element comes from. Selects within selects make a tree of these. */
abstract class SelectionPolicy<E> {

  /** Draws from sources, in this choice's order, until one gives an element. Null if none does. */
  abstract <X extends Exception> @Nullable E next(PollMode<X> draw) throws X;

  /** Returns whether {@link #next} may take a lock, or run the user's code. */
  abstract boolean mayHoldUp();

  static final class Only<E> extends SelectionPolicy<E> {
    private final Selectable<E> source;

    Only(Selectable<E> source) {
      this.source = source;
    }

    @Override
    boolean mayHoldUp() {
      return source.mayHoldUpItsReader();
    }

    @Override
    <X extends Exception> @Nullable E next(PollMode<X> draw) throws X {
      return draw.from(source);
    }
  }

  private abstract static class OneOf<E> extends SelectionPolicy<E> {
    final List<SelectionPolicy<? extends E>> options;

    OneOf(List<SelectionPolicy<? extends E>> options) {
      this.options = options;
    }

    @Override
    final boolean mayHoldUp() {
      return options.stream().anyMatch(SelectionPolicy::mayHoldUp);
    }
  }

  static final class FirstOf<E> extends OneOf<E> {
    FirstOf(List<SelectionPolicy<? extends E>> options) {
      super(options);
    }

    @Override
    <X extends Exception> @Nullable E next(PollMode<X> draw) throws X {
      for (int i = 0; i < options.size(); i++) {
        E element = options.get(i).next(draw);
        if (element != null) {
          return element;
        }
      }
      return null;
    }
  }

  static final class InTurn<E> extends OneOf<E> {
    /** Threads share it without synchronization. It steers only whom they ask first. */
    private int turn;

    InTurn(List<SelectionPolicy<? extends E>> options) {
      super(options);
    }

    @Override
    <X extends Exception> @Nullable E next(PollMode<X> draw) throws X {
      int count = options.size();
      int index = turn;
      for (int asked = 0; asked < count; asked++) {
        SelectionPolicy<? extends E> option = options.get(index);
        index = index + 1 == count ? 0 : index + 1;
        E element;
        try {
          element = option.next(draw);
        } catch (QueueClosedException failedSource) {
          throw failedSource; // It keeps its turn, so that the next call meets it too.
        } catch (RuntimeException | Error fromAFunction) {
          turn = index; // Or a source of bad elements would starve the others.
          throw fromAFunction;
        }
        if (element != null) {
          turn = index;
          return element;
        }
      }
      return null;
    }
  }

  static final class Mapped<T, E> extends SelectionPolicy<E> {
    private final SelectionPolicy<? extends T> original;
    private final Function<? super T, ? extends E> function;

    Mapped(SelectionPolicy<? extends T> original, Function<? super T, ? extends E> function) {
      this.original = original;
      this.function = function;
    }

    @Override
    boolean mayHoldUp() {
      return true;
    }

    @Override
    <X extends Exception> @Nullable E next(PollMode<X> draw) throws X {
      T element = original.next(draw);
      if (element == null) {
        return null;
      }
      try {
        return requireNonNull(function.apply(element), "A select's function returned null");
      } catch (QueueClosedException another) { // The caller would take it for this select's end.
        throw new IllegalStateException("A select's function used a closed queue", another);
      }
    }
  }
}
