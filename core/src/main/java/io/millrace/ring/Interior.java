package io.millrace.ring;

import io.millrace.internal.SnapshotIterator;
import io.millrace.internal.waiting.Backoff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reading and removing between a ring's ends: the work behind the {@code Collection} methods. */
final class Interior<E> {
  /*
   * Copy, decide, then close the gaps
   *
   * Every operation starts from a snapshot of the elements. The user's equals or predicate runs on
   * that copy with nothing held. A removal then freezes the head (a flag that fails every
   * consumer's claim), slides the elements in front of each victim one slot towards the tail,
   * clears the slots this frees, and thaws the head that many places on:
   *
   *     head                 tail                 head            tail
   *      a    b    X    c                    .     a    b    c
   *
   * No tombstone remains, and producers, who work beyond the tail, carry on throughout.
   *
   * Invariants
   *  1. `lock` is held while copying and while sliding, so no copy sees a slide. Offer, poll and
   *     peek never take it.
   *  2. A thaw that follows a change has moved the head, so a claim or peek prepared before the
   *     freeze fails.
   *  3. Each removal is in the log, from which a snapshot learns where its elements are now. That
   *     is how it tells two occurrences of one object apart.
   *
   * Linearization points: a removal's is the thaw. A remove(Object) that finds nothing has its own
   * at the read of the tail under a frozen head. Read-only snapshots do not freeze, and so are
   * weakly consistent: they have every element that stays throughout, once and in order.
   *
   * Progress: blocking.
   */

  /** Searches copy this many elements first, so a hit near the head of a long ring is cheap. */
  private static final int FIRST_SEARCH = 64;

  private final ReentrantLock lock = new ReentrantLock();
  private final AbstractRing<E> ring;
  private RemovalLog log = new RemovalLog();

  Interior(AbstractRing<E> ring) {
    this.ring = ring;
  }

  List<E> toList() {
    return snapshot(Integer.MAX_VALUE, false).elements;
  }

  Iterator<E> iterator() {
    Snapshot snapshot = snapshot(Integer.MAX_VALUE, false);
    return new SnapshotIterator<>(snapshot.elements, snapshot::remove);
  }

  boolean contains(Object target) {
    return search(target, false);
  }

  boolean remove(Object target) {
    return search(target, true);
  }

  boolean removeIf(Predicate<? super E> filter) {
    Snapshot snapshot = snapshot(Integer.MAX_VALUE, false);
    List<E> elements = snapshot.elements;
    return snapshot.remove(
        IntStream.range(0, elements.size()).filter(i -> filter.test(elements.get(i))).toArray());
  }

  private boolean search(Object target, boolean remove) {
    long max = FIRST_SEARCH;
    while (true) {
      Snapshot snapshot = snapshot(max, remove);
      int index = snapshot.elements.indexOf(target);
      if (index >= 0) {
        if (!remove || snapshot.remove(index)) {
          return true;
        }
      } else if (snapshot.reachesTail) {
        return false;
      } else {
        max *= 8;
      }
    }
  }

  private Snapshot snapshot(long max, boolean freeze) {
    lock.lock();
    try {
      long first = freeze ? ring.head.flag() : ring.head.position();
      try {
        return copyFrom(first, max);
      } finally {
        if (freeze) {
          ring.head.setVolatile(first);
        }
      }
    } finally {
      lock.unlock();
    }
  }

  private Snapshot copyFrom(long first, long max) {
    int size = ring.clampToCapacity(ring.tail.position() - first);
    int count = (int) Math.min(size, max);
    List<E> copy = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      copy.add(awaitElementAt(first + i));
    }
    // A slot that the head has passed meanwhile may have shown us null, or the next lap.
    int passed = (int) Math.min(count, ring.head.position() - first);
    return new Snapshot(copy.subList(passed, count), first + passed, count == size);
  }

  /** Waits for a producer that has claimed the slot but not filled it. Null if the element left. */
  private @Nullable E awaitElementAt(long sequence) {
    for (int round = 0; ; round++) {
      E element = ring.elementAt(sequence);
      if (element != null || ring.head.position() > sequence) {
        return element;
      }
      Backoff.duringStall(round, ring.strategy.manner);
    }
  }

  /** With the head frozen at {@code first}; {@code victims} are rising sequences. */
  private void closeGaps(long first, long[] victims) {
    int victim = victims.length - 1;
    long to = victims[victim];
    for (long from = to; from >= first; from--) {
      if (victim >= 0 && from == victims[victim]) {
        victim--;
      } else {
        ring.replaceAt(to--, ring.elementAt(from));
      }
    }
    for (; to >= first; to--) {
      ring.replaceAt(to, null);
    }
  }

  /** Elements that had consecutive sequences, starting at {@code start}, when they were copied. */
  private final class Snapshot {
    final List<E> elements;
    final boolean reachesTail;
    private final long start;
    private RemovalLog since = log;

    Snapshot(List<E> elements, long start, boolean reachesTail) {
      this.elements = elements;
      this.start = start;
      this.reachesTail = reachesTail;
    }

    /** Removes those still queued. Indexes rise, within a call and from one call to the next. */
    boolean remove(int... indexes) {
      ring.consumerGuard.enter();
      lock.lock();
      try {
        return indexes.length > 0 && removeWithHeadFrozen(indexes);
      } finally {
        lock.unlock();
        ring.consumerGuard.exit();
        ring.producers.wake();
      }
    }

    private boolean removeWithHeadFrozen(int[] indexes) {
      long first = ring.head.flag();
      int removed = 0;
      try {
        long[] victims =
            Arrays.stream(indexes)
                .mapToLong(index -> since.follow(start + index))
                .filter(sequence -> sequence >= first)
                .toArray();
        if (victims.length > 0) {
          boolean upToDate = since == log;
          log = log.append(victims);
          if (upToDate) {
            since = log; // Our own removal moves none of the later elements: no need to replay it.
          }
          closeGaps(first, victims);
          removed = victims.length;
        }
        return removed > 0;
      } finally {
        ring.head.setVolatile(first + removed);
      }
    }
  }
}
