package io.millrace.internal.routing.select;

import io.millrace.Receiver;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.SeveralLines;
import io.millrace.internal.wait.WaitQueue;
import io.millrace.ring.WaitStrategy;
import org.jspecify.annotations.Nullable;

/**
 * All that a select knows of one queue or subscription. It gets this from {@link Selectables}.
 *
 * <p>A select calls {@link #mayProceed} and {@link #closeReason} while it stands in other sources'
 * lines, just before it parks. So those two must not lock, park, allocate or run the user's code.
 *
 * @param <E> the type of the elements
 */
public interface Selectable<E> extends SeveralLines.Awaited {

  /**
   * Returns what the user passed in. A select takes with its {@code poll}, and never waits there.
   */
  Receiver<E> receiver();

  /** Returns false only if there was no element to take at some instant. Reads are volatile. */
  @Override
  boolean mayProceed();

  /**
   * Returns how it was closed, drained or not, or null while it is open. Reads are volatile. It has
   * ended if this is not null and {@link #mayProceed} is then false.
   */
  @Nullable CloseReason closeReason();

  /**
   * Returns where its readers park, the same each time. The source calls {@code wake} after each
   * insert, and {@code wakeAll} once {@link #closeReason} is set.
   */
  @Override
  WaitQueue sleepers();

  /** Returns how its own readers wait. A select spins only if all its sources' readers do. */
  WaitStrategy strategy();

  /**
   * A short cut, tried first by a call that may block. Null says nothing of the source. One whose
   * own readers hold back when they have caught up with a stream does so here.
   */
  default @Nullable E attempt() {
    return null;
  }

  /** Returns false only if its {@code poll} takes no lock and runs none of the user's code. */
  default boolean mayHoldUpItsReader() {
    return true;
  }

  /** Returns about how many elements there are to take. */
  int size();

  /** Called when a select begins to wait, for the source's statistics. */
  void countWait();
}
