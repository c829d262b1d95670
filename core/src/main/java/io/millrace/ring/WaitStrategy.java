package io.millrace.ring;

/**
 * What a thread does while its ring is full or empty.
 *
 * <pre>{@code
 * BoundedQueue<String> lines = RingQueue.lockFree(1024, WaitStrategy.PARK);
 * }</pre>
 */
public enum WaitStrategy {
  /**
   * Spins for some microseconds as long as that has been cheaper than parking, and otherwise parks.
   * Fast when busy, free when idle. The default.
   */
  ADAPTIVE,

  /**
   * Parks without spinning first, and never holds back to let the other side get ahead. The least
   * CPU, and a wake-up's delay on every wait.
   */
  PARK,

  /**
   * Never parks, but does yield, so that other threads can run. The lowest latency after a quiet
   * spell, but each waiting thread uses a whole core. On a machine with no core to spare, each
   * yield can cost a time slice of milliseconds. A virtual thread waits as under {@link #ADAPTIVE},
   * because one that only yields can starve the others on its carrier.
   */
  SPIN
}
