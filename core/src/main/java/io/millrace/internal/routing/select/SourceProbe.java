package io.millrace.internal.routing.select;

import io.millrace.Receiver;
import io.millrace.internal.util.Checks;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lets a pipeline wait for one of Millrace's receivers, and measure it, without taking an element.
 */
public final class SourceProbe {
  private final AnySource sources;

  /** Null if the receiver is a select. */
  private final @Nullable Selectable<?> single;

  private SourceProbe(AnySource sources, @Nullable Selectable<?> single) {
    this.sources = sources;
    this.single = single;
  }

  /** Returns null if the receiver is a user's own. */
  public static @Nullable SourceProbe of(Receiver<?> receiver) {
    if (receiver instanceof Selection<?> select) {
      return new SourceProbe(select.anySource, null);
    }
    Selectable<?> source = Selectables.find(receiver);
    return source == null ? null : new SourceProbe(new AnySource(List.of(source)), source);
  }

  /**
   * Returns whether {@code drainTo} moves many elements at once, and runs none of the user's code.
   */
  public boolean suitsBatches() {
    return single != null && !single.hasListener();
  }

  /** See {@link Selectable#pace}. */
  public void pace() {
    if (single != null) {
      single.pace();
    }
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
