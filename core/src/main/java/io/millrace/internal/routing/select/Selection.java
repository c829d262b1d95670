package io.millrace.internal.routing.select;

import static io.millrace.internal.util.Checks.FOREVER;
import static java.util.Objects.requireNonNull;

import io.millrace.QueueClosedException;
import io.millrace.Receiver;
import io.millrace.internal.util.Checks;
import io.millrace.internal.util.Destinations;
import io.millrace.internal.wait.ClassPreloader;
import io.millrace.internal.wait.Deadline;
import io.millrace.internal.wait.ReadinessFuture;
import io.millrace.internal.wait.WaitLoop;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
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
   *     1. Poll each source in the policy's order, and return the first element found.
   *     2. If there was none, wait in the select's own wait queue, which observes every source.
   *     3. When a source has an element, or the select has ended, leave that queue. Go to 1.
   *
   * Only step 1 takes an element, and it returns what it takes. So a time-out or an interrupt has
   * nothing to undo. A call takes effect when its successful poll does. A call that finds nothing
   * saw each source empty at some instant, but not all at the same one, so a select is not
   * linearizable as a whole.
   *
   * An observer uses up no wake-up, so a select cannot delay the threads that read a source
   * directly. Among the threads that share the select, step 3 wakes the next one before step 1 can
   * take a lock or run the user's code.
   *
   * Progress: step 1 has that of the sources' polls. A thread repeats the steps only because
   * another took the element, or because the element expired.
   */

  /** A batch this short does not pay for asking every source its size. */
  private static final int SHORT_BATCH = 256;

  private final SelectionPolicy<E> policy;
  private final List<Selectable<?>> sources;
  final AnySource anySource;

  private Selection(SelectionPolicy<E> policy, List<Selectable<?>> sources) {
    // On a full heap, a class that fails to initialize stays broken, and a wake-up would be lost.
    ClassPreloader.initialize(MethodHandles.lookup(), PollMode.class);
    WaitLoop.preload();
    this.policy = policy;
    this.sources = List.copyOf(sources);
    this.anySource = new AnySource(this.sources);
  }

  public static <E> Selection<E> firstOf(List<? extends Receiver<? extends E>> receivers) {
    List<Selectable<?>> sources = new ArrayList<>();
    return new Selection<>(
        new SelectionPolicy.OneOf<E>(policiesOf(receivers, sources), /* roundRobin= */ false),
        sources);
  }

  public static <E> Selection<E> inTurn(List<? extends Receiver<? extends E>> receivers) {
    List<Selectable<?>> sources = new ArrayList<>();
    return new Selection<>(
        new SelectionPolicy.OneOf<E>(policiesOf(receivers, sources), /* roundRobin= */ true),
        sources);
  }

  public static <T, E> Selection<E> mapped(
      Receiver<? extends T> receiver, Function<? super T, ? extends E> function) {
    requireNonNull(function, "function");
    List<Selectable<?>> sources = new ArrayList<>();
    SelectionPolicy<? extends T> original = policyOf(receiver, "source", sources);
    return new Selection<>(new SelectionPolicy.Mapped<T, E>(original, function), sources);
  }

  private static <E> List<SelectionPolicy<? extends E>> policiesOf(
      List<? extends Receiver<? extends E>> receivers, List<Selectable<?>> found) {
    List<SelectionPolicy<? extends E>> policies = new ArrayList<>();
    for (Receiver<? extends E> receiver : requireNonNull(receivers, "sources")) {
      policies.add(policyOf(receiver, "sources[" + policies.size() + "]", found));
    }
    if (policies.isEmpty()) {
      throw new IllegalArgumentException("A select needs a source, but the list is empty");
    }
    return policies;
  }

  private static <E> SelectionPolicy<E> policyOf(
      Receiver<E> receiver, String name, List<Selectable<?>> found) {
    if (requireNonNull(receiver, name) instanceof Selection<E> inner) {
      found.addAll(inner.sources);
      return inner.policy;
    }
    Selectable<E> source = Selectables.find(receiver);
    if (source == null) {
      throw new IllegalArgumentException(
          name
              + " must be a Millrace queue, subscription or select, but is a "
              + receiver.getClass().getName());
    }
    source.expectSelect();
    found.add(source);
    return new SelectionPolicy.Only<>(source);
  }

  @Override
  public @Nullable E poll() {
    return policy.next(PollMode.NON_BLOCKING, Deadline.NONE);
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
    long deadline = Deadline.after(nanos);
    E element = policy.next(nanos > 0 ? PollMode.PACED : PollMode.CHECKED, deadline);
    while (element == null
        && Deadline.remaining(deadline) > 0
        && anySource.await(Deadline.remaining(deadline))) {
      element = policy.next(PollMode.PACED, deadline);
    }
    if (element == null) {
      anySource.checkNotEnded();
    }
    return element;
  }

  @Override
  public CompletableFuture<Boolean> whenReadable(Executor executor) {
    return anySource.futures().await(ReadinessFuture.forElement(executor));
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

  boolean runsUserCode() {
    return policy.runsUserCode();
  }

  int drain(Collection<? super E> destination, int max, boolean pastFailures) {
    // About what is here now, or busy producers could keep the call going for ever.
    // It tries at least once, because the count leaves out the late element of an ended source.
    long wanted = max <= SHORT_BATCH ? max : Math.min(max, Math.max(1, anySource.available()));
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
   * Returns null for a failed source or an interrupt, which the next call then reports. If a batch
   * went on past a failed source, the next call might always start at another one, and never report
   * it.
   */
  private @Nullable E pollUpToFailure() {
    try {
      return policy.next(PollMode.CHECKED, Deadline.NONE);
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
