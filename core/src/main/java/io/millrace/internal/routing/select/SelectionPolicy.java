package io.millrace.internal.routing.select;

import static java.util.Objects.requireNonNull;

import io.millrace.QueueClosedException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses the source of the next element. Selects within selects make a tree of these. */
abstract class SelectionPolicy<E> {
  /**
   * Polls sources, in this policy's order, until one gives an element. Returns null if none does.
   */
  abstract <X extends Exception> @Nullable E next(PollMode<X> mode, long deadline) throws X;

  /** Returns true only if every source under this policy has ended without a cause. */
  abstract boolean hasEnded();

  /** Returns whether {@link #next} may run a function or a listener. */
  abstract boolean runsUserCode();

  /**
   * Returns whether a source is a ring with a single producer. If another thread closes such a
   * ring, it can get one last element after it has ended.
   */
  abstract boolean hasSingleProducer();

  static final class Only<E> extends SelectionPolicy<E> {
    private final Selectable<E> source;

    Only(Selectable<E> source) {
      this.source = source;
    }

    @Override
    <X extends Exception> @Nullable E next(PollMode<X> mode, long deadline) throws X {
      return mode.poll(source, deadline);
    }

    @Override
    boolean hasEnded() {
      return source.hasEndedNormally();
    }

    @Override
    boolean runsUserCode() {
      return source.hasListener();
    }

    @Override
    boolean hasSingleProducer() {
      return source.waitQueue().hasSingleWaker();
    }
  }

  /** Serves {@code firstOf} and {@code inTurn}, which differ only in where a call starts. */
  static final class OneOf<E> extends SelectionPolicy<E> {
    private final List<SelectionPolicy<? extends E>> options;
    private final OpenIndexes open;
    private final int[] withSingleProducer;
    private final boolean roundRobin;

    /** Threads share it without synchronization, since it only says which source to poll first. */
    private int turn;

    OneOf(List<SelectionPolicy<? extends E>> options, boolean roundRobin) {
      this.options = options;
      this.open = new OpenIndexes(options.size());
      this.withSingleProducer =
          IntStream.range(0, options.size())
              .filter(index -> options.get(index).hasSingleProducer())
              .toArray();
      this.roundRobin = roundRobin;
    }

    @Override
    <X extends Exception> @Nullable E next(PollMode<X> mode, long deadline) throws X {
      int start = turn;
      E element = nextAmong(start, options.size(), mode, deadline);
      if (element == null && start > 0) {
        element = nextAmong(0, start, mode, deadline);
      }
      return element != null ? element : nextAmongEnded(mode, deadline);
    }

    @Override
    boolean hasEnded() {
      return open.next(0) == options.size();
    }

    @Override
    boolean runsUserCode() {
      return options.stream().anyMatch(SelectionPolicy::runsUserCode);
    }

    @Override
    boolean hasSingleProducer() {
      return withSingleProducer.length > 0;
    }

    private <X extends Exception> @Nullable E nextAmong(
        int from, int to, PollMode<X> mode, long deadline) throws X {
      for (int index = open.next(from); index < to; index = open.next(index + 1)) {
        SelectionPolicy<? extends E> option = options.get(index);
        E element;
        try {
          element = option.next(mode, deadline);
        } catch (QueueClosedException failedSource) {
          throw failedSource; // It keeps its turn, so that the next call meets it too.
        } catch (RuntimeException | Error fromAFunction) {
          endTurnOf(index); // Otherwise a source of bad elements would starve the others.
          throw fromAFunction;
        }
        if (element != null) {
          endTurnOf(index);
          return element;
        }
        if (option.hasEnded()) {
          open.markEnded(index);
        }
      }
      return null;
    }

    /** Only a call that has found nothing else pays for this. */
    private <X extends Exception> @Nullable E nextAmongEnded(PollMode<X> mode, long deadline)
        throws X {
      for (int index : withSingleProducer) {
        E element = open.hasEnded(index) ? options.get(index).next(mode, deadline) : null;
        if (element != null) {
          return element;
        }
      }
      return null;
    }

    private void endTurnOf(int index) {
      if (roundRobin) {
        turn = index + 1 == options.size() ? 0 : index + 1;
      }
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
    <X extends Exception> @Nullable E next(PollMode<X> mode, long deadline) throws X {
      T element = original.next(mode, deadline);
      if (element == null) {
        return null;
      }
      try {
        return requireNonNull(function.apply(element), "A select's function returned null");
      } catch (QueueClosedException another) { // The caller would take it for this select's end.
        throw new IllegalStateException("A select's function used a closed queue", another);
      }
    }

    @Override
    boolean hasEnded() {
      return original.hasEnded();
    }

    @Override
    boolean runsUserCode() {
      return true;
    }

    @Override
    boolean hasSingleProducer() {
      return original.hasSingleProducer();
    }
  }
}
