package io.millrace.pipeline;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.Checks;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** An element on its way through an ordered map: one worker maps it, and one collector waits. */
final class Job<T, R> {
  /*
   * The worker writes `result` and then reads `collector`; the collector writes `collector` and
   * then reads `result`. All four accesses are volatile, so at least one sees the other's write.
   */

  private @Nullable T element;
  private volatile @Nullable R result;
  private volatile @Nullable Thread collector;

  Job(T element) {
    this.element = element;
  }

  T takeElement() {
    T taken = requireNonNull(element);
    element = null;
    return taken;
  }

  void complete(R mapped) {
    result = mapped;
    LockSupport.unpark(collector); // Does nothing with null.
  }

  R awaitResult() throws InterruptedException {
    if (result == null) {
      collector = Thread.currentThread();
      while (result == null) {
        LockSupport.park(this);
        Checks.notInterrupted();
      }
    }
    return result;
  }

  /** Call it only once the workers have ended. It has nothing if the mapper threw. */
  void discard(Link<T> input, Link<R> output) {
    if (element != null) {
      input.discard(takeElement());
    } else if (result != null) {
      output.discard(result);
    }
  }
}
