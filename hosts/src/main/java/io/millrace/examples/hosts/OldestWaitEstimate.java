package io.millrace.examples.hosts;

import io.millrace.QueueStats;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Estimates how long the oldest element of a first-in-first-out queue has waited, from its counters
 * alone.
 *
 * <p>Each reading notes the time and how many elements had been enqueued. If n elements have left,
 * the oldest is number n + 1, and it came before the first reading that counted more than n. The
 * estimate is the time since that reading. So it is never too high, and is too low by at most the
 * time between two readings. Merges and removals from the middle count as departures, which makes
 * it lower still.
 */
final class OldestWaitEstimate {
  private record Reading(long nanos, long enqueued) {}

  /** At most one for each queued element. */
  private final Deque<Reading> readings = new ArrayDeque<>();

  private final LongSupplier clock;

  OldestWaitEstimate(LongSupplier clock) {
    this.clock = clock;
  }

  synchronized long nanos(Supplier<QueueStats> source) {
    QueueStats stats = source.get();
    long now = clock.getAsLong();
    if (readings.isEmpty() || readings.getLast().enqueued() < stats.enqueued()) {
      readings.add(new Reading(now, stats.enqueued()));
    }
    long departed = stats.enqueued() - stats.size();
    while (!readings.isEmpty() && readings.getFirst().enqueued() <= departed) {
      readings.removeFirst();
    }
    return readings.isEmpty() ? 0 : now - readings.getFirst().nanos();
  }
}
