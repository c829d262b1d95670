package io.millrace.internal.routing.select;

import static io.millrace.internal.util.Checks.FOREVER;
import static java.util.Objects.requireNonNull;

import io.millrace.QueueClosedException;
import io.millrace.Receiver;
import io.millrace.internal.util.Checks;
import io.millrace.internal.util.Destinations;
import io.millrace.internal.wait.ClassPreloader;
import io.millrace.internal.wait.WaitLoop;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A select: a {@link SelectionPolicy} that says where to take from, and {@link AnySource} to wait
 * for.
 *
 * @param <E> the type of the elements
 */
public final class Selection<E> implements Receiver<E> {
  /*
   * Wait for readiness, and claim nothing
   *
   *     1. Come to each source in the choice's order, and take the first element found.
   *     2. If there was none, join every source's line of sleepers, look at all again, and park.
   *     3. When a source has an element, or the select has ended, leave every line. Go to 1.
   *
   * Only step 1 takes, with the source's own poll, and what it takes it returns. So a time-out or
   * an interrupt has nothing to undo. A call takes effect when that poll does. One that finds
   * nothing saw each source empty at some instant, but not all at the same one: a select is not
   * linearizable as a whole.
   *
   * Steps 2 and 3 are those of WaitQueue, for each source. In particular, leaving a line wakes the
   * next in it if that source has an element. So a wake-up from one source is passed on when the
   * select goes on to take from another.
   *
   * Invariant: while a thread stands in a line, it takes no queue's lock and runs none of the
   * user's code. Either could hold up a wake-up that it has to pass on. The price is that the next
   * in line may be woken for the very element that this thread is about to take. A select over
   * rings alone, with no function, need not pay it: that tries step 1 before it leaves.
   *
   * Progress: step 1 has that of the sources' polls. A thread goes round again only because another
   * took the element, or it expired.
   */

  /** A batch this short does not pay for asking every source its size. */
  private static final int SHORT_BATCH = 256;

  private final SelectionPolicy<E> choice;
  private final List<Selectable<?>> sources;
  private final AnySource anySource;

  private Selection(SelectionPolicy<E> choice, List<Selectable<?>> sources) {
    // On a full heap, a class that fails to initialize stays broken, and a wake-up would be lost.
    ClassPreloader.initialize(MethodHandles.lookup(), PollMode.class);
    WaitLoop.preload();
    this.choice = choice;
    this.sources = List.copyOf(sources);
    this.anySource = new AnySource(this.sources, choice.mayHoldUp() ? null : this::pollUpToFailure);
  }

  public static <E> Selection<E> firstOf(List<? extends Receiver<? extends E>> receivers) {
    List<Selectable<?>> sources = new ArrayList<>();
    return new Selection<>(new SelectionPolicy.FirstOf<E>(choicesOf(receivers, sources)), sources);
  }

  public static <E> Selection<E> inTurn(List<? extends Receiver<? extends E>> receivers) {
    List<Selectable<?>> sources = new ArrayList<>();
    return new Selection<>(new SelectionPolicy.InTurn<E>(choicesOf(receivers, sources)), sources);
  }

  public static <T, E> Selection<E> mapped(
      Receiver<? extends T> receiver, Function<? super T, ? extends E> function) {
    requireNonNull(function, "function");
    List<Selectable<?>> sources = new ArrayList<>();
    SelectionPolicy<? extends T> original = choiceOf(receiver, "source", sources);
    return new Selection<>(new SelectionPolicy.Mapped<T, E>(original, function), sources);
  }

  private static <E> List<SelectionPolicy<? extends E>> choicesOf(
      List<? extends Receiver<? extends E>> receivers, List<Selectable<?>> found) {
    List<SelectionPolicy<? extends E>> choices = new ArrayList<>();
    for (Receiver<? extends E> receiver : requireNonNull(receivers, "sources")) {
      choices.add(choiceOf(receiver, "sources[" + choices.size() + "]", found));
    }
    if (choices.isEmpty()) {
      throw new IllegalArgumentException("A select needs a source, but the list is empty");
    }
    return choices;
  }

  private static <E> SelectionPolicy<E> choiceOf(
      Receiver<E> receiver, String name, List<Selectable<?>> found) {
    if (requireNonNull(receiver, name) instanceof Selection<E> inner) {
      found.addAll(inner.sources);
      return inner.choice;
    }
    Selectable<E> source = Selectables.find(receiver);
    if (source == null) {
      throw new IllegalArgumentException(
          name
              + " must be a Millrace queue, subscription or select, but is a "
              + receiver.getClass().getName());
    }
    found.add(source);
    return new SelectionPolicy.Only<>(source);
  }

  @Override
  public @Nullable E poll() {
    return choice.next(PollMode.AT_ONCE);
  }

  @Override
  public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    return pollWithin(Checks.nanos(timeout, unit));
  }

  @Override
  public E take() throws InterruptedException {
    return requireNonNull(pollWithin(FOREVER));
  }

  private @Nullable E pollWithin(long nanos) throws InterruptedException {
    Checks.notInterrupted();
    E element = choice.next(PollMode.OR_FAIL);
    return element != null ? element : await(nanos);
  }

  @SuppressWarnings({"unchecked", "ReferenceEquality"}) // All but the marker are elements.
  private @Nullable E await(long nanos) throws InterruptedException {
    long start = System.nanoTime();
    long remaining = nanos;
    while (true) {
      Object found = anySource.await(remaining);
      if (found != AnySource.LOOK_AGAIN) {
        return (E) found;
      }
      E element = choice.next(PollMode.OR_FAIL);
      if (element != null) {
        return element;
      }
      remaining = nanos == FOREVER ? FOREVER : nanos - (System.nanoTime() - start);
      if (remaining <= 0) {
        anySource.checkNotEnded();
        return null;
      }
    }
  }

  @Override
  public int drainTo(Collection<? super E> destination, int max) {
    checkNotASource(destination);
    return drain(destination, max, /* pastFailures= */ true);
  }

  @Override
  public int takeBatch(Collection<? super E> destination, int max) throws InterruptedException {
    Checks.atLeastOne("max", max);
    checkNotASource(destination);
    Destinations.reserve(destination, 1);
    E first;
    try {
      first = take();
    } catch (QueueClosedException closed) {
      if (closed.getCause() != null) {
        throw closed;
      }
      return 0;
    }
    destination.add(first);
    return 1 + drain(destination, max - 1, /* pastFailures= */ false);
  }

  private int drain(Collection<? super E> destination, int max, boolean pastFailures) {
    // About what is here now, or busy producers could keep the call going for ever.
    long wanted = max <= SHORT_BATCH ? max : Math.min(max, anySource.available());
    int moved = 0;
    for (; moved < wanted; moved++) {
      Destinations.reserve(destination, 1);
      E element = pastFailures ? poll() : pollUpToFailure();
      if (element == null) {
        break;
      }
      destination.add(element);
    }
    return moved;
  }

  /**
   * Gives null for a failure or an interrupt, and leaves that to be met again. If batches passed
   * over a source that has failed, its turn might never come to start one.
   */
  private @Nullable E pollUpToFailure() {
    try {
      return choice.next(PollMode.OR_FAIL);
    } catch (QueueClosedException failure) {
      return null;
    } catch (InterruptedException interrupt) {
      Thread.currentThread().interrupt();
      return null;
    }
  }

  private void checkNotASource(Collection<?> destination) {
    if (requireNonNull(destination, "destination") instanceof Receiver<?>) {
      for (Selectable<?> source : sources) {
        if (source.receiver() instanceof Collection<?> queue) {
          Checks.notItself(destination, queue);
        }
      }
    }
  }
}
