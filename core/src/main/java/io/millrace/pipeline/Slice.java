package io.millrace.pipeline;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.Checks;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Consecutive elements in an ordered map. Any workers map them, and one collector waits. */
final class Slice<T, R> {
  /*
   * A worker claims one index at a time, so no element waits behind a slow one while a worker is
   * free. An index holds its element, then nothing while it is mapped, then its result, and then
   * nothing again once that is collected.
   *
   * A worker writes a result and then reads `awaited`; the collector writes `awaited` and then reads
   * the result. All four accesses are volatile, so at least one of them sees the other's write.
   */

  static final int NONE = -1;

  private final List<@Nullable T> elements;
  private final AtomicReferenceArray<@Nullable R> results;
  private final AtomicInteger claimed = new AtomicInteger();
  private volatile int awaited = NONE;

  /** Written before {@code awaited}, and read after it. */
  private @Nullable Thread collector;

  Slice(List<T> elements) {
    this.elements = new ArrayList<>(elements);
    this.results = new AtomicReferenceArray<>(elements.size());
  }

  /** The JVM allocates when it first runs an atomic access, which on a full heap loses a result. */
  static void rehearse() {
    Slice<String, String> slice = new Slice<>(List.of("element"));
    int index = slice.claim();
    slice.complete(index, slice.takeElement(index));
    slice.takeResult(index);
  }

  int size() {
    return results.length();
  }

  int unclaimed() {
    return Math.max(0, size() - claimed.get());
  }

  /** Returns an index that is now the caller's to map, or {@link #NONE}. */
  int claim() {
    int index = claimed.getAndIncrement();
    return index < size() ? index : NONE;
  }

  T takeElement(int index) {
    return requireNonNull(elements.set(index, null));
  }

  void complete(int index, R result) {
    results.set(index, result);
    if (awaited == index) {
      LockSupport.unpark(collector);
    }
  }

  boolean isComplete(int index) {
    return results.get(index) != null;
  }

  void await(int index) throws InterruptedException {
    collector = Thread.currentThread();
    awaited = index;
    while (!isComplete(index)) {
      LockSupport.park(this);
      Checks.notInterrupted();
    }
  }

  R takeResult(int index) {
    R result = requireNonNull(results.get(index));
    results.setPlain(index, null); // Only discard() looks again, after this thread has ended.
    return result;
  }

  /** Call it once, when all the stage's threads have ended. */
  void discard(Link<T> input, Link<R> output) {
    for (int i = 0; i < size(); i++) {
      T element = elements.get(i);
      R result = results.get(i);
      if (element != null) {
        input.discard(element);
      } else if (result != null) {
        output.discard(result);
      }
    }
  }
}
