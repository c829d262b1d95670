package io.millrace.internal.util;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.concurrent.TimeUnit;

/** The checks that every queue makes on entry, and the errors they give. */
public final class Checks {
  /** The time-out, in nanoseconds, of a call that has none. */
  public static final long FOREVER = Long.MAX_VALUE;

  /** Of an array ring: the largest power of two that can be an array's length. */
  public static final int MAX_RING_CAPACITY = 1 << 30;

  private Checks() {}

  public static int inRange(String name, int value, int max) {
    return inRange(name, value, max, "");
  }

  public static int inRange(String name, int value, int max, String advice) {
    if (value < 1 || value > max) {
      throw new IllegalArgumentException(
          name + " must be between 1 and " + max + ", but is " + value + advice);
    }
    return value;
  }

  public static long atLeastOne(String name, long bound) {
    if (bound < 1) {
      throw new IllegalArgumentException(name + " must be at least 1, but is " + bound);
    }
    return bound;
  }

  public static int weight(int weight) {
    if (weight < 0) {
      throw new IllegalArgumentException("A weight must be at least 0, but is " + weight);
    }
    return weight;
  }

  public static void element(Object element) {
    requireNonNull(element, "A queue cannot hold null");
  }

  /** Copies first, so that the caller's collection cannot change or throw half-way through. */
  @SuppressWarnings("unchecked") // The array stays inside generic code, where E is Object.
  public static <E> E[] elements(Collection<? extends E> elements) {
    Object[] copy = elements.toArray();
    for (int i = 0; i < copy.length; i++) {
      if (copy[i] == null) {
        throw new NullPointerException("A queue cannot hold null, found at index " + i);
      }
    }
    return (E[]) copy;
  }

  @SuppressWarnings("ReferenceEquality") // Identity is the question.
  public static void notItself(Collection<?> other, Collection<?> queue) {
    if (requireNonNull(other, "collection") == queue) {
      throw new IllegalArgumentException("A queue cannot move elements to or from itself");
    }
  }

  public static void notInterrupted() throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
  }

  /** Returns 0 to {@link #FOREVER}, so that subtracting an elapsed time cannot overflow. */
  public static long nanos(long timeout, TimeUnit unit) {
    return Math.max(0, unit.toNanos(timeout));
  }

  public static IllegalStateException full(int capacity) {
    return new IllegalStateException("Queue full: its capacity is " + capacity);
  }

  public static int notNegative(String name, int value) {
    if (value < 0) {
      throw new IllegalArgumentException(name + " must not be negative, but is " + value);
    }
    return value;
  }

  public static UnsupportedOperationException unsupported(Object target, String method) {
    return new UnsupportedOperationException(
        target.getClass().getName() + " does not implement " + method);
  }
}
