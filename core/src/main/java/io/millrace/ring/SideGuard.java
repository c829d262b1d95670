package io.millrace.ring;

import io.millrace.internal.ring.Algorithm;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * With assertions on, catches two threads inside a single-threaded side at once. With them off, the
 * JIT compiler reduces both methods to nothing.
 */
final class SideGuard {
  private static final boolean ENABLED = SideGuard.class.desiredAssertionStatus();

  /**
   * Only ever tried, never waited for. Reentrant, since a destination or predicate may call back
   * in.
   */
  private final ReentrantLock occupant = new ReentrantLock();

  private final String role;
  private final String betterFactory;

  private SideGuard(String role, String betterFactory) {
    this.role = role;
    this.betterFactory = betterFactory;
  }

  /** Returns null if there is nothing to catch. */
  static @Nullable SideGuard of(Algorithm<?> algorithm, boolean producing) {
    boolean manyProducers = algorithm.tail().isShared();
    boolean manyConsumers = algorithm.head().isShared();
    if (!ENABLED || (producing ? manyProducers : manyConsumers)) {
      return null;
    }
    String besideOne = producing ? "mpsc (or mpmc)" : "spmc (or mpmc)";
    return new SideGuard(
        producing ? "producer" : "consumer", manyProducers || manyConsumers ? "mpmc" : besideOne);
  }

  static void enter(@Nullable SideGuard guard) {
    if (ENABLED && guard != null && !guard.occupant.tryLock()) {
      throw new AssertionError(
          "Two threads are acting as this ring's single "
              + guard.role
              + ": use RingQueue."
              + guard.betterFactory);
    }
  }

  static void exit(@Nullable SideGuard guard) {
    if (ENABLED && guard != null) {
      guard.occupant.unlock();
    }
  }
}
