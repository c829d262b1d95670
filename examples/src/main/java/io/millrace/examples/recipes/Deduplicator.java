package io.millrace.examples.recipes;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.millrace.locking.BoundedDeque;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.LongSupplier;

/**
 * Lets a key through once in each window of time, in bounded memory. The window runs from when the
 * key was let through. A flood of distinct keys forgets the oldest early, so a duplicate may pass,
 * but a new key is never stopped. Thread-safe.
 *
 * @param <K> the type of the keys
 */
public final class Deduplicator<K> {
  private record Sighting<K>(K key, long nanos) {}

  private final Set<K> seen = new HashSet<>();
  private final BoundedDeque<Sighting<K>> oldestFirst;
  private final long windowNanos;
  private final LongSupplier nanoClock;

  /** {@code nanoClock} is usually {@code System::nanoTime}. */
  public Deduplicator(Duration window, int maxKeys, LongSupplier nanoClock) {
    if (window.isNegative()) {
      throw new IllegalArgumentException("window must not be negative, but is " + window);
    }
    this.oldestFirst = BoundedDeque.evicting(maxKeys, dropped -> seen.remove(dropped.key()));
    this.windowNanos = NANOSECONDS.convert(window);
    this.nanoClock = nanoClock;
  }

  /** Returns false if {@code key} was let through within the window. */
  public synchronized boolean isNew(K key) {
    long now = nanoClock.getAsLong();
    while (!oldestFirst.isEmpty() && now - oldestFirst.getFirst().nanos() >= windowNanos) {
      seen.remove(oldestFirst.removeFirst().key());
    }
    return seen.add(key) && oldestFirst.add(new Sighting<>(key, now));
  }
}
