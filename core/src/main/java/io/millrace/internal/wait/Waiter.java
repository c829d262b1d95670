package io.millrace.internal.wait;

import io.millrace.internal.util.IntrusiveList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A thread's entry in a {@link WaitQueue}. */
public class Waiter extends IntrusiveList.Node<Waiter> {
  private static final Object PARKING = new Object();

  /** Null while the thread runs, PARKING around a park, or the relay chain that woke it. */
  private final AtomicReference<@Nullable Object> state = new AtomicReference<>();

  final boolean virtual = VirtualThreads.isCurrent();

  /** Set before the waiter is added to a list. */
  @Nullable Thread thread;

  /** Whether the thread is new, or has been woken since it last prepared to park. */
  volatile boolean woken;

  /** When the thread's timed rechecks began. Only that thread uses it. */
  long recheckStartNanos;

  void beforePark() {
    state.set(PARKING);
  }

  /** If a relay woke this thread, wakes the next one. A second call does nothing. */
  void afterPark() {
    if (state.getAndSet(null) instanceof Relay.Chain chain) {
      chain.passOn();
    }
  }

  boolean hasRelayDuty() {
    return state.get() instanceof Relay.Chain;
  }

  void unpark() {
    LockSupport.unpark(thread);
  }

  /**
   * Returns whether the thread will wake the next in {@code chain}. If not, it is awake or has been
   * unparked already, and will look at its queue before it parks again.
   */
  boolean unparkFor(Relay.Chain chain) {
    boolean accepted = state.compareAndSet(PARKING, chain);
    if (accepted) {
      unpark();
    }
    return accepted;
  }
}
