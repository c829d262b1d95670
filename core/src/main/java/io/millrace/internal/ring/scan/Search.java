package io.millrace.internal.ring.scan;

import static io.millrace.internal.ring.Algorithm.NOTHING_TO_FREEZE;

import io.millrace.internal.ring.Algorithm;
import io.millrace.internal.ring.SlotReader;
import io.millrace.internal.ring.scan.RingScanner.Copy;
import org.jspecify.annotations.Nullable;

/** One call of {@code contains} or {@code remove(Object)}. */
final class Search<E> {
  /*
   * Scan in small steps
   *
   * Each step copies a few elements, and compares them with nothing held. Elements only ever move
   * towards the tail, so none can slip behind the scan: no element before `next` is a match.
   *
   * A removal that finds nothing is linearizable, at the instant it last read the tail into `end`,
   * provided that it has compared every element that was queued then. Two things could take one
   * away first, and after either we read the tail anew. One is another removal, and the other a
   * consumer that overtakes the scan. If that happens in the last step, and the tail has moved on
   * too, we freeze the head to catch up, and copy that step again with what has arrived.
   *
   * A match is often the oldest element, so that is compared first, with no copy. A step that ends
   * no nearer to `end` doubles the length of the next, so that a busy queue cannot keep a scan going
   * for ever.
   */

  private static final int USUAL_STEP = 256;

  private final RingScanner<E> scanner;
  private final Algorithm<E> algorithm;
  private final Object target;
  private final boolean removing;
  private final SlotReader reader;
  private long step = USUAL_STEP;
  private long next;
  private long end;
  private long removalsSeen = -1;

  Search(RingScanner<E> scanner, Object target, boolean removing) {
    this.scanner = scanner;
    this.algorithm = scanner.algorithm;
    this.target = target;
    this.removing = removing;
    this.reader = algorithm.reader();
  }

  boolean run() {
    return findsAtHead() || findsByScan();
  }

  private boolean findsAtHead() {
    long first = algorithm.headPosition();
    E oldest = algorithm.tryPeek();
    if (oldest == null || algorithm.headPosition() != first) {
      return false;
    }
    boolean matches = target.equals(oldest);
    next = matches ? first : first + 1;
    return matches && (!removing || remove(oldest));
  }

  private boolean findsByScan() {
    @Nullable Object[] buffer = {};
    for (long left = Long.MAX_VALUE; left > 0; left = end - next) {
      Copy<E> copy = copyNextStep(buffer);
      buffer = copy.array();
      int index = copy.indexOf(target);
      next = index < 0 ? copy.end() : copy.start() + index;
      if (index >= 0 && (!removing || remove(buffer[index]))) {
        return true;
      }
      if (end - next >= left) {
        step = Math.min(2 * step, Integer.MAX_VALUE);
      }
    }
    return false;
  }

  private Copy<E> copyNextStep(@Nullable Object[] buffer) {
    scanner.lock.lock();
    try {
      return copyUnderLock(buffer);
    } finally {
      scanner.lock.unlock();
    }
  }

  private Copy<E> copyUnderLock(@Nullable Object[] buffer) {
    if (removalsSeen != scanner.removals()) {
      removalsSeen = scanner.removals();
      end = algorithm.tailPosition();
    }
    Copy<E> copy = scanner.copy(reader, next, end, step, buffer);
    if (!removing || copy.start() <= next) {
      return copy;
    }
    boolean reachedEnd = copy.end() >= end;
    end = algorithm.tailPosition();
    return reachedEnd && copy.end() < end ? extendToTail(copy) : copy;
  }

  private Copy<E> extendToTail(Copy<E> copy) {
    long first = algorithm.freeze();
    if (first == NOTHING_TO_FREEZE) {
      return new Copy<>(end, copy.array(), 0);
    }
    try {
      end = algorithm.tailPosition();
      return scanner.copy(reader, copy.start(), end, copy.count() + step, copy.array());
    } finally {
      algorithm.thaw(first, 0);
    }
  }

  /** Fails if the match has moved or left. Whatever slid into its place was compared already. */
  @SuppressWarnings("ReferenceEquality") // Identity is the question.
  private boolean remove(@Nullable Object match) {
    scanner.lock.lock();
    try {
      return reader.get(next) == match && scanner.removeSequences(next);
    } finally {
      scanner.lock.unlock();
    }
  }
}
