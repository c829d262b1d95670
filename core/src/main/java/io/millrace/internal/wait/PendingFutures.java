package io.millrace.internal.wait;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.util.IntrusiveList;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The futures that wait on one side of a queue.
 *
 * <p>All futures that wait for an element, or for room, become due together. Those that wait for a
 * size are grouped by it, and the highest size is reached first. So two looks at the queue show
 * that nothing is due, however many futures there are.
 */
public class PendingFutures {
  /** What the futures wait for. Each method returns null while they must go on waiting. */
  public interface Conditions {
    /** For the futures that wait for an element, or for room. */
    @Nullable FutureResult toProceed();

    /**
     * For the futures that wait until at most {@code size} elements are queued. Consumers have
     * none.
     */
    default @Nullable FutureResult toBeDrainedTo(int size) {
      throw new UnsupportedOperationException();
    }
  }

  private final IntrusiveList<ReadinessFuture<?>> proceeding = new IntrusiveList<>();

  /** Has no empty list. */
  private final TreeMap<Integer, IntrusiveList<ReadinessFuture<?>>> bySize = new TreeMap<>();

  /** The last key of {@code bySize}, kept here so that a look takes constant time. */
  private int highestSize = ReadinessFuture.NO_WATERMARK;

  /** Written under the lock. */
  private volatile int count;

  public final boolean isEmpty() {
    return count == 0;
  }

  /** Returns whether any future waits for an element or for room. */
  public final boolean hasProceeding() {
    return !proceeding.isEmpty();
  }

  /** Returns the highest size that a future waits for, or a negative number if none does. */
  public final synchronized int highestSize() {
    return highestSize;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // The lock is held.
  public final synchronized void add(ReadinessFuture<?> future) {
    future.leaveWhenAbandoned();
    if (count == 0) {
      beforeFirst();
    }
    IntrusiveList<ReadinessFuture<?>> list = listOf(future);
    if (list == null) {
      list = new IntrusiveList<>();
      bySize.put(future.watermark, list);
      highestSize = Math.max(highestSize, future.watermark);
    }
    list.add(future, future);
    future.owner = this;
    count++;
  }

  /**
   * Removes the futures that are due, and returns them in front of {@code chain}. The conditions
   * are read under the lock, so a future is never completed for something that happened before it
   * was added.
   */
  public final synchronized @Nullable ReadinessFuture<?> takeDue(
      Conditions conditions, @Nullable ReadinessFuture<?> chain) {
    if (count == 0) {
      return chain;
    }
    ReadinessFuture<?> due = chain;
    FutureResult outcome = proceeding.isEmpty() ? null : conditions.toProceed();
    if (outcome != null) {
      due = takeAll(proceeding, outcome, due);
    }
    while (!bySize.isEmpty()) {
      outcome = conditions.toBeDrainedTo(highestSize);
      if (outcome == null) {
        break;
      }
      due = takeAll(requireNonNull(removeSize(bySize.lastKey())), outcome, due);
    }
    if (count == 0) {
      afterLast(/* abandoned= */ false);
    }
    return due;
  }

  /** Removes a future that its caller has given up. Returns false if it had become due first. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // The lock is held.
  final synchronized boolean abandon(ReadinessFuture<?> future) {
    IntrusiveList<ReadinessFuture<?>> list = listOf(future);
    if (list == null || !list.remove(future)) {
      return false;
    }
    if (list.isEmpty()) {
      removeSize(future.watermark);
    }
    if (--count == 0) {
      afterLast(/* abandoned= */ true);
    }
    return true;
  }

  /** Called with the lock held, before a future is added to an empty set. */
  protected void beforeFirst() {}

  /** Called with the lock held, when the set has become empty. */
  protected void afterLast(boolean abandoned) {}

  private @Nullable IntrusiveList<ReadinessFuture<?>> listOf(ReadinessFuture<?> future) {
    return future.watermark == ReadinessFuture.NO_WATERMARK
        ? proceeding
        : bySize.get(future.watermark);
  }

  private @Nullable IntrusiveList<ReadinessFuture<?>> removeSize(Integer size) {
    IntrusiveList<ReadinessFuture<?>> list = bySize.remove(size);
    highestSize = bySize.isEmpty() ? ReadinessFuture.NO_WATERMARK : bySize.lastKey();
    return list;
  }

  /** It adds the newest to the chain first, so the chain starts with the oldest. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // The lock is held.
  private @Nullable ReadinessFuture<?> takeAll(
      IntrusiveList<ReadinessFuture<?>> list,
      FutureResult outcome,
      @Nullable ReadinessFuture<?> chain) {
    ReadinessFuture<?> due = chain;
    for (var node = list.newest(); node != null; node = list.newest()) {
      ReadinessFuture<?> future = requireNonNull(node.member());
      list.remove(future);
      future.owner = null;
      count--;
      due = future.due(outcome, due);
    }
    return due;
  }
}
