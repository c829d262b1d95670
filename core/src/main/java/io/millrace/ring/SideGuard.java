package io.millrace.ring;

import io.millrace.internal.algorithm.Algorithm;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * With assertions on, catches two threads inside a single-threaded side at once. With them off, the
 * JIT compiler reduces both methods to nothing.
 */
final class SideGuard {
  private static final boolean ENABLED = SideGuard.class.desiredAssertionStatus();

  private static final SideGuard SHARED = new SideGuard(null, "", "");

  /** Only ever tried, never waited for. Reentrant, since a sink or predicate may call back in. */
  private final @Nullable ReentrantLock occupant;

  private final String role;
  private final String betterFactory;

  private SideGuard(@Nullable ReentrantLock occupant, String role, String betterFactory) {
    this.occupant = occupant;
    this.role = role;
    this.betterFactory = betterFactory;
  }

  static SideGuard of(Algorithm<?> algorithm, boolean producing) {
    boolean manyProducers = algorithm.tail().isShared();
    boolean manyConsumers = algorithm.head().isShared();
    if (!ENABLED || (producing ? manyProducers : manyConsumers)) {
      return SHARED;
    }
    String besideOne = producing ? "mpsc (or mpmc)" : "spmc (or mpmc)";
    return new SideGuard(
        new ReentrantLock(),
        producing ? "producer" : "consumer",
        manyProducers || manyConsumers ? "mpmc" : besideOne);
  }

  void enter() {
    if (ENABLED && occupant != null && !occupant.tryLock()) {
      throw new AssertionError(
          "Two threads are acting as this ring's single "
              + role
              + ": use RingQueue."
              + betterFactory);
    }
  }

  void exit() {
    if (ENABLED && occupant != null) {
      occupant.unlock();
    }
  }
}
