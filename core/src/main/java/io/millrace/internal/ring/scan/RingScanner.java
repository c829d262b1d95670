package io.millrace.internal.ring.scan;

import static io.millrace.internal.ring.Algorithm.NOTHING_TO_FREEZE;

import io.millrace.internal.ring.Algorithm;
import io.millrace.internal.ring.SlotReader;
import io.millrace.internal.wait.Backoff;
import io.millrace.ring.WaitStrategy;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Reading and removing between a queue's ends: the work behind the {@code Collection} methods.
 *
 * @param <E> the type of the elements
 */
public final class RingScanner<E> {
  /*
   * Copy, decide, then close the gaps
   *
   * Every operation starts from a copy: a Snapshot of all the elements, or a Search's next few
   * hundred. The user's equals or predicate runs on that copy with nothing held. A removal then
   * freezes the head, which fails every consumer's attempt, slides the elements in front of each
   * victim one slot towards the tail, and thaws the head that many places on:
   *
   *     head                 tail                 head            tail
   *      a    b    X    c                    .     a    b    c
   *
   * No tombstone remains, and producers, who work beyond the tail, carry on throughout.
   *
   * Invariants
   *  1. `lock` is held while copying and while sliding, so no copy sees a slide. Offer, poll and
   *     peek never take it.
   *  2. An element's sequence only ever rises.
   *  3. Whatever a removal allocates, it allocates before it moves anything.
   *
   * Linearization points: a removal's is the thaw. Search gives that of one that finds nothing.
   * Copies that only read do not freeze, and so are weakly consistent: they have every element that
   * stays throughout, once and in order.
   *
   * Progress: blocking.
   */

  final Algorithm<E> algorithm;
  final ReentrantLock lock = new ReentrantLock();

  private final WaitStrategy strategy;
  private long removals;

  /** Only snapshots need ids, so they are garbage when the last snapshot is. */
  private @Nullable WeakReference<ElementIds> ids;

  /** {@code strategy} is how to wait for a stalled thread. */
  public RingScanner(Algorithm<E> algorithm, WaitStrategy strategy) {
    this.algorithm = algorithm;
    this.strategy = strategy;
  }

  public List<E> toList() {
    lock.lock();
    try {
      return copyAll().toList();
    } finally {
      lock.unlock();
    }
  }

  public Snapshot<E> snapshot() {
    lock.lock();
    try {
      return new Snapshot<>(this, copyAll(), idsForSnapshot());
    } finally {
      lock.unlock();
    }
  }

  public boolean contains(Object target) {
    return new Search<>(this, target, false).run();
  }

  public boolean remove(Object target) {
    return new Search<>(this, target, true).run();
  }

  // With the lock held

  /**
   * The first {@code count} entries of the array are elements that had consecutive sequences, from
   * {@code start} on, when they were copied.
   */
  @SuppressWarnings({"ArrayRecordComponent", "unchecked"}) // It is never compared, and holds Es.
  record Copy<E>(long start, @Nullable Object[] array, int count) {
    long end() {
      return start + count;
    }

    int indexOf(Object target) {
      for (int i = 0; i < count; i++) {
        if (target.equals(array[i])) {
          return i;
        }
      }
      return -1;
    }

    List<E> toList() {
      return (List<E>) Arrays.asList(count == array.length ? array : Arrays.copyOf(array, count));
    }
  }

  /** Returns a number that changes with every removal. */
  long removals() {
    return removals;
  }

  /**
   * Copies up to {@code max} of the elements from sequence {@code from} to {@code end}, into {@code
   * buffer} if they fit.
   */
  Copy<E> copy(SlotReader reader, long from, long end, long max, @Nullable Object[] buffer) {
    long first = Math.max(from, algorithm.headPosition());
    int count = algorithm.clampToCapacity(Math.min(end - first, max));
    @Nullable Object[] array = count <= buffer.length ? buffer : new Object[count];
    boolean mayHaveNulls = reader.copy(first, array, count);
    // Pairs with the store to each slot. We then see an element's fields, or the head beyond it.
    VarHandle.acquireFence();
    for (int i = 0; mayHaveNulls && i < count; i++) {
      if (array[i] == null) {
        array[i] = awaitElementAt(reader, first + i);
      }
    }
    // A slot that the head has passed meanwhile may have shown us a marker, or the next lap.
    int passed = (int) Math.max(0, Math.min(count, algorithm.headPosition() - first));
    if (passed > 0) {
      System.arraycopy(array, passed, array, 0, count - passed);
    }
    return new Copy<>(first + passed, array, count - passed);
  }

  /** Removes those of these rising sequences that are still queued. Returns false if none was. */
  boolean removeSequences(long... sequences) {
    ElementIds issued = issuedIds();
    if (issued != null) {
      issued.prepareFor(sequences.length, algorithm.headPosition());
    }
    long first = sequences.length == 0 ? NOTHING_TO_FREEZE : algorithm.freeze();
    if (first == NOTHING_TO_FREEZE) {
      return false;
    }
    int removed = 0;
    try {
      int found = Arrays.binarySearch(sequences, first);
      int gone = found < 0 ? -found - 1 : found;
      long[] victims =
          gone == 0 ? sequences : Arrays.copyOfRange(sequences, gone, sequences.length);
      if (victims.length > 0) {
        algorithm.closeGaps(first, victims);
        removed = victims.length;
        removals++;
        if (issued != null) {
          issued.follow(victims);
        }
      }
      return removed > 0;
    } finally {
      algorithm.thaw(first, removed);
    }
  }

  private Copy<E> copyAll() {
    long end = algorithm.tailPosition();
    return copy(algorithm.reader(), 0, end, Long.MAX_VALUE, new Object[0]);
  }

  /** Waits until the slot is filled, or the head has passed it. Returns null in the second case. */
  private @Nullable Object awaitElementAt(SlotReader reader, long sequence) {
    for (int round = 0; ; round++) {
      Object element = reader.get(sequence);
      if (element != null || algorithm.headPosition() > sequence) {
        return element;
      }
      Backoff.duringStall(round, strategy);
    }
  }

  private @Nullable ElementIds issuedIds() {
    return ids == null ? null : ids.get();
  }

  private ElementIds idsForSnapshot() {
    ElementIds issued = issuedIds();
    if (issued == null) {
      issued = new ElementIds();
      ids = new WeakReference<>(issued);
    }
    return issued;
  }
}
