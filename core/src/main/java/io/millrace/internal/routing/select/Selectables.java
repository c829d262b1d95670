package io.millrace.internal.routing.select;

import io.millrace.Receiver;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Selectable} behind a receiver. Each class of receiver registers a finder in its
 * static initializer, which has run by the time that anyone has an instance.
 *
 * <p>An interface on the queues would add to their public methods. A shared base class would be the
 * type that the compiler infers for a list of two kinds of queue, and other modules cannot see it.
 */
public final class Selectables {
  /** Knows one class of receiver. */
  public interface Finder {
    /** Returns null if {@code receiver} is of another class. */
    <E> @Nullable Selectable<E> sourceOf(Receiver<E> receiver);
  }

  private static final List<Finder> FINDERS = new CopyOnWriteArrayList<>();

  private Selectables() {}

  public static void register(Finder finder) {
    FINDERS.add(finder);
  }

  /** Returns null if the receiver is not one of ours. */
  public static <E> @Nullable Selectable<E> find(Receiver<E> receiver) {
    for (Finder finder : FINDERS) {
      Selectable<E> source = finder.sourceOf(receiver);
      if (source != null) {
        return source;
      }
    }
    return null;
  }
}
