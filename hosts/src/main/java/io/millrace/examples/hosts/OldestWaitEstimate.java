package io.millrace.examples.hosts;

import io.millrace.QueueStats;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/**
 * Estimates how long the oldest element of a first-in-first-out queue has waited, from its counters
 * alone.
 *
 * <p>Each reading notes the time and how many elements had arrived. If n elements have left, the
 * oldest is number n + 1, and it came before the first reading that counted more than n. The
 * estimate is the time since that reading. So it is never too high, and is too low by at most the
 * time between two readings. Removals from the middle count as departures, which makes it lower
 * still. So do merges, unless {@code arrivals} leaves them out.
 */
final class OldestWaitEstimate {
  private record Reading(long nanos, long arrived) {}

  /** At most one for each queued element. */
  private final Deque<Reading> readings = new ArrayDeque<>();

  private final LongSupplier clock;
  private final ToLongFunction<QueueStats> arrivals;

  OldestWaitEstimate(LongSupplier clock, ToLongFunction<QueueStats> arrivals) {
    this.clock = clock;
    this.arrivals = arrivals;
  }

  synchronized long nanos(Supplier<QueueStats> source) {
    QueueStats stats = source.get();
    long now = clock.getAsLong();
    long arrived = arrivals.applyAsLong(stats);
    if (readings.isEmpty() || readings.getLast().arrived() < arrived) {
      readings.add(new Reading(now, arrived));
    }
    long departed = arrived - stats.size();
    while (!readings.isEmpty() && readings.getFirst().arrived() <= departed) {
      readings.removeFirst();
    }
    return readings.isEmpty() ? 0 : now - readings.getFirst().nanos();
  }
}
