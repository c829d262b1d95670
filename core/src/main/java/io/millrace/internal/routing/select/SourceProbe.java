package io.millrace.internal.routing.select;

import io.millrace.Receiver;
import io.millrace.internal.util.Checks;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * One of Millrace's receivers as a pipeline sees it. A pipeline can wait for it, and measure it,
 * without taking an element.
 *
 * @param <E> the type of the elements
 */
public final class SourceProbe<E> {
  private final Receiver<E> receiver;
  private final AnySource sources;
  private final boolean runsUserCode;

  /** Null if the receiver is a select. */
  private final @Nullable Selectable<E> single;

  private SourceProbe(
      Receiver<E> receiver,
      AnySource sources,
      boolean runsUserCode,
      @Nullable Selectable<E> single) {
    this.receiver = receiver;
    this.sources = sources;
    this.runsUserCode = runsUserCode;
    this.single = single;
  }

  /** Returns null if the receiver is a user's own. */
  public static <E> @Nullable SourceProbe<E> of(Receiver<E> receiver) {
    if (receiver instanceof Selection<E> select) {
      return new SourceProbe<>(select, select.anySource, select.runsUserCode(), null);
    }
    Selectable<E> source = Selectables.find(receiver);
    return source == null
        ? null
        : new SourceProbe<>(receiver, new AnySource(source), source.hasListener(), source);
  }

  /** Returns whether taking an element may run a select's function or a queue's listener. */
  public boolean runsUserCode() {
    return runsUserCode;
  }

  /** Moves what {@code takeBatch} would, but does not wait for an element or report the end. */
  public int takeWhatIsThere(Collection<? super E> destination, int max) {
    if (single == null) {
      return ((Selection<E>) receiver).drain(destination, max, /* pastFailures= */ false);
    }
    single.pace(max);
    return receiver.drainTo(destination, max);
  }

  /** Returns false only if each source was empty at some instant. */
  public boolean mayProceed() {
    return sources.mayProceed();
  }

  /** Waits until a poll is worthwhile. It may throw {@code QueueClosedException} at the end. */
  public void await() throws InterruptedException {
    sources.await(Checks.FOREVER);
  }

  /** Returns how many elements are queued. Any thread may ask. */
  public long backlog() {
    return sources.available();
  }
}
