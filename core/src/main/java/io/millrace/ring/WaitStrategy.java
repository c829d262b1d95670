package io.millrace.ring;

/**
 * What a thread does while its ring is full or empty. It can <i>spin</i>, which is to keep looking
 * and so keep its core busy. Or it can <i>park</i>, which is to sleep until another thread wakes
 * it. Parking and waking up cost some microseconds.
 *
 * <pre>{@code
 * BoundedQueue<String> lines = RingQueue.lockFree(1024, WaitStrategy.PARK);
 * }</pre>
 */
public enum WaitStrategy {
  /**
   * The default. A thread spins for some microseconds if recent waits were short, and otherwise
   * parks, so an idle ring uses no CPU. At millions of elements a second, a call that may block
   * also pauses for some microseconds now and then, because cores exchange elements much faster in
   * batches.
   */
  ADAPTIVE,

  /**
   * A thread parks at once, and never pauses to let a batch build up. This uses the least CPU time,
   * but every wait ends with the delay of a wake-up, and the top speed is much lower.
   */
  PARK,

  /**
   * A thread never parks, but it yields so that other threads can run. This gives the lowest
   * latency after a quiet spell, but each waiting thread uses a whole core. On a machine with no
   * core to spare, each yield can take milliseconds. A virtual thread waits as under {@link
   * #ADAPTIVE}, because it could otherwise keep other virtual threads from running.
   */
  SPIN
}
