package io.millrace.ring;

import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * With assertions on, catches two threads inside a single-threaded side at once. With them off, the
 * JIT compiler reduces both methods to nothing.
 */
final class SideGuard {
  private static final boolean ENABLED = SideGuard.class.desiredAssertionStatus();

  static final SideGuard SHARED = new SideGuard(null, "", "");

  /** Only ever tried, never waited for. Reentrant, since a sink or predicate may call back in. */
  private final @Nullable ReentrantLock occupant;

  private final String role;
  private final String betterFactory;

  private SideGuard(@Nullable ReentrantLock occupant, String role, String betterFactory) {
    this.occupant = occupant;
    this.role = role;
    this.betterFactory = betterFactory;
  }

  static SideGuard single(String role, String betterFactory) {
    return ENABLED ? new SideGuard(new ReentrantLock(), role, betterFactory) : SHARED;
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
