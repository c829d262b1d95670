package io.millrace.ring;

import static java.util.Objects.requireNonNull;

import io.millrace.QueueClosedException;
import io.millrace.internal.ring.Algorithm;
import io.millrace.internal.wait.Ending;
import io.millrace.internal.wait.Sleepers;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Whether and how a ring was closed, and the parked threads that must hear of it. */
final class Lifecycle {
  private final AtomicReference<@Nullable Ending> ending = new AtomicReference<>();
  private final Algorithm<?> algorithm;
  private final Sleepers producers;
  private final Sleepers consumers;

  Lifecycle(Algorithm<?> algorithm) {
    this.algorithm = algorithm;
    this.producers = new Sleepers(!algorithm.head().isShared());
    this.consumers = new Sleepers(!algorithm.tail().isShared());
  }

  Sleepers sleepers(boolean producing) {
    return producing ? producers : consumers;
  }

  /** Records the cause first, so that whoever finds the algorithm closed also finds why. */
  void close(Ending how) {
    ending.compareAndSet(null, how);
    algorithm.close();
    producers.wakeAll();
    consumers.wakeAll();
  }

  boolean isClosed() {
    return ending.get() != null && algorithm.isClosed();
  }

  /** Returns null while the ring is open. */
  @Nullable Ending ending() {
    return isClosed() ? ending.get() : null;
  }

  QueueClosedException closedException() {
    return requireNonNull(ending.get()).exception();
  }
}
