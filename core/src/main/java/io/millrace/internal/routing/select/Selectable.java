package io.millrace.internal.routing.select;

import io.millrace.Receiver;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.WaitQueue;
import io.millrace.ring.WaitStrategy;
import org.jspecify.annotations.Nullable;

/**
 * One queue or subscription as a select sees it. The select gets this from {@link Selectables}.
 *
 * <p>A select calls {@link #mayProceed}, {@link #hasElement} and {@link #endReason} while other
 * threads depend on it to pass a wake-up on. So those make only volatile reads: they must not lock,
 * park, allocate or run the user's code.
 *
 * @param <E> the type of the elements
 */
public interface Selectable<E> {
  /** Returns what the user passed in. */
  Receiver<E> receiver();

  /** For a consumer. Returns false only if there was no element to take at some instant. */
  boolean mayProceed();

  /** As {@link #mayProceed}, for any thread. */
  default boolean hasElement() {
    return mayProceed();
  }

  /** Returns null unless the source is closed and drained. */
  @Nullable CloseReason endReason();

  default boolean hasEndedNormally() {
    CloseReason reason = endReason();
    return reason != null && !reason.isFailure();
  }

  /** Returns the wait queue that the source wakes after each insert, and after its close. */
  WaitQueue waitQueue();

  /** Returns how its own consumers wait. A select spins only if all its sources' consumers do. */
  WaitStrategy strategy();

  /** As {@link io.millrace.internal.wait.Side#threadsNeeded}, for its own consumers. */
  default int threadsNeeded() {
    return 2;
  }

  /** Returns whether a removal may run the user's listener. */
  default boolean hasListener() {
    return false;
  }

  /** Called when a select over this source is made. */
  default void expectSelect() {}

  /**
   * Pauses as its own consumers would before a blocking call for so many elements. See {@link
   * io.millrace.internal.wait.BatchingBackoff}.
   */
  default void pace(int count) {}

  /** Makes one quick attempt to take an element. Null does not mean that the source is empty. */
  default @Nullable E tryPoll() {
    return null;
  }

  /**
   * As the receiver's timed {@code poll}, for a call that has this deadline. It never waits for an
   * element to arrive, but it may wait for a lock or for a stalled thread.
   */
  @Nullable E pollBy(long deadline) throws InterruptedException;

  /** Returns about how many elements there are to take. */
  int size();

  /** Called when a select begins to wait, for the source's statistics. */
  void countWait();
}
