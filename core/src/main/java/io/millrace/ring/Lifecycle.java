package io.millrace.ring;

import static java.util.Objects.requireNonNull;

import io.millrace.QueueClosedException;
import io.millrace.internal.ring.Algorithm;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.WaitQueue;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Whether and how a ring was closed, and the parked threads that must hear of it. */
final class Lifecycle {
  private final AtomicReference<@Nullable CloseReason> closeReason = new AtomicReference<>();
  private final Algorithm<?> algorithm;
  private final WaitQueue producers;
  private final WaitQueue consumers;

  Lifecycle(Algorithm<?> algorithm) {
    this.algorithm = algorithm;
    this.producers = new WaitQueue(!algorithm.head().isShared());
    this.consumers = new WaitQueue(!algorithm.tail().isShared());
  }

  WaitQueue sleepers(boolean producing) {
    return producing ? producers : consumers;
  }

  /** Records the cause first, so that whoever finds the algorithm closed also finds why. */
  void close(CloseReason how) {
    closeReason.compareAndSet(null, how);
    algorithm.close();
    producers.wakeAll();
    consumers.wakeAll();
  }

  boolean isClosed() {
    return closeReason.get() != null && algorithm.isClosed();
  }

  /** Returns null while the ring is open. */
  @Nullable CloseReason closeReason() {
    return isClosed() ? closeReason.get() : null;
  }

  QueueClosedException closedException() {
    return requireNonNull(closeReason.get()).exception();
  }
}
