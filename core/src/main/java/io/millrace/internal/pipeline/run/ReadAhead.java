package io.millrace.internal.pipeline.run;

import io.millrace.internal.wait.CarrierShare;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How a lone reader takes from a queue: many elements at once, so that a waiting writer is woken
 * once for them all, and then hands them over one by one.
 */
public final class ReadAhead<T> {
  /** A way to take elements. */
  public interface Fetch<T> {
    void into(Collection<? super T> destination, int max) throws Exception;
  }

  private static final int MOST_AT_ONCE = 256;

  /** The count changes with every element, so it sits amid a cache line's padding on each side. */
  private static final int COUNT = 32;

  private final Stage reader;
  private final CarrierShare carrier = new CarrierShare();

  private final List<@Nullable T> taken = new ArrayList<>(MOST_AT_ONCE);

  private final AtomicIntegerArray held = new AtomicIntegerArray(2 * COUNT);

  /** {@code discard} gets what is still held when the reader ends. */
  public ReadAhead(Stage reader, Consumer<T> discard) {
    this.reader = reader;
    reader.atEnd(() -> discardHeld(discard));
  }

  /**
   * Fetches up to {@code max} elements, and gives each to {@code action}.
   *
   * @return how many
   */
  public int read(Fetch<T> fetch, int max, Action<? super T> action) throws Exception {
    reader.checkNotStopped();
    taken.clear();
    fetch.into(taken, Math.min(max, MOST_AT_ONCE));
    int count = taken.size();
    for (int i = 0; i < count; i++) {
      reader.checkNotStopped();
      held.lazySet(COUNT, count - i - 1); // Pairs with held(), which is only an estimate.
      action.accept(taken.set(i, null));
      carrier.afterElement();
    }
    reader.checkNotStopped();
    return count;
  }

  /** Returns how many elements have been taken but not handed over. Any thread may ask. */
  int held() {
    return held.get(COUNT);
  }

  private void discardHeld(Consumer<T> discard) {
    for (int i = 0; i < taken.size(); i++) {
      T element = taken.set(i, null);
      if (element != null) {
        discard.accept(element);
      }
    }
  }
}
