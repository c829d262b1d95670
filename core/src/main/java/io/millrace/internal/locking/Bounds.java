package io.millrace.internal.locking;

import io.millrace.internal.util.Checks;

/** How much a queue may hold, by count and by weight. Guarded by the queue's lock. */
public final class Bounds {
  private long maxWeight;
  private int capacity;

  public Bounds(int capacity) {
    this(capacity, Long.MAX_VALUE);
  }

  public Bounds(int capacity, long maxWeight) {
    this.capacity = checkCapacity(capacity);
    this.maxWeight = Checks.atLeastOne("maxWeight", maxWeight);
  }

  static int checkCapacity(int capacity) {
    return Checks.inRange("capacity", capacity, Integer.MAX_VALUE);
  }

  public int capacity() {
    return capacity;
  }

  void setCapacity(int capacity) {
    this.capacity = capacity;
  }

  public long maxWeight() {
    return maxWeight;
  }

  void setMaxWeight(long maxWeight) {
    this.maxWeight = maxWeight;
  }

  /** The rule for blocking: one more may enter, whatever it weighs, until a bound is reached. */
  boolean hasRoom(int size, long weight) {
    return size < capacity && weight < maxWeight;
  }

  /** The rule for evicting: elements go while a bound is passed, but the newest stays. */
  boolean mustEvict(long size, long weight) {
    return size > capacity || (weight > maxWeight && size > 1);
  }

  /** Returns the error for an insert into a full queue of this size. */
  IllegalStateException full(int size) {
    return size >= capacity
        ? Checks.full(capacity)
        : new IllegalStateException("Queue full: its maximum weight is " + maxWeight);
  }
}
