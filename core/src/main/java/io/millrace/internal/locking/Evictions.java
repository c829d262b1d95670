package io.millrace.internal.locking;

import io.millrace.internal.locking.store.QueueEnd;
import io.millrace.internal.locking.store.Store;
import io.millrace.internal.locking.store.WeighedBatch;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes room by dropping elements, counts them, and tells the user's listener of each one once. */
final class Evictions<E> {
  /*
   * Elements are dropped with the lock held, and reported once it is released. In between they are
   * an Object: null for none, the element itself for one, so that the usual case allocates nothing,
   * or a Several. That is sized before anything is dropped, so a full heap cannot lose a report.
   */

  private static final class Several {
    final Object[] elements;

    Several(int count) {
      elements = new Object[count];
    }
  }

  /** Made early, because loading its class in {@link #report} could fail on a full heap. */
  private static final Several NONE = new Several(0);

  private final Store<E> store;
  private final Bounds bounds;
  private final Consumer<? super E> onEvict;
  private long count;

  Evictions(Store<E> store, Bounds bounds, Consumer<? super E> onEvict) {
    this.store = store;
    this.bounds = bounds;
    this.onEvict = onEvict;
  }

  // With the lock held

  long count() {
    return count;
  }

  void countOne() {
    count++;
  }

  /** Inserts, and drops as many as the bounds demand. */
  @Nullable Object admit(QueueEnd end, E element, int weight) {
    if (!bounds.mustEvict(store.size() + 1L, store.weight() + weight)) {
      store.add(end, element, weight);
      return null;
    }
    boolean oneIsTooFew =
        end == QueueEnd.LAST
            && bounds.mustEvict(store.size(), store.weight() - store.weightAt(0) + weight);
    if (oneIsTooFew) {
      return admitAll(WeighedBatch.of(element, weight));
    }
    E dropped = store.addEvicting(end, element, weight);
    countOne();
    return dropped;
  }

  /** Has the effect of admitting each element in turn at the last end. */
  Object admitAll(WeighedBatch<E> batch) {
    int victims = victimsOf(batch);
    Several dropped = roomFor(victims);
    store.reserve(batch.size() - victims);
    int next = 0;
    for (int i = 0; i < victims; i++) {
      if (store.size() == 0) {
        store.add(QueueEnd.LAST, batch.get(next), batch.weightAt(next));
        next++;
      }
      dropped.elements[i] = dropFirst();
    }
    store.addAll(batch, next, batch.size());
    return dropped;
  }

  /** Drops from the front until the size is at most this. */
  Object trimTo(int size) {
    Several dropped = roomFor(store.size() - size);
    for (int i = 0; i < dropped.elements.length; i++) {
      dropped.elements[i] = dropFirst();
    }
    return dropped;
  }

  /** Drops from the front until the weight is at most this, but keeps the newest element. */
  Object trimToWeight(long maxWeight) {
    int victims = 0;
    for (long weight = store.weight();
        weight > maxWeight && victims < store.size() - 1;
        victims++) {
      weight -= store.weightAt(victims);
    }
    return trimTo(store.size() - victims);
  }

  private static Several roomFor(int victims) {
    return victims > 0 ? new Several(victims) : NONE;
  }

  E dropFirst() {
    countOne();
    return store.remove(QueueEnd.FIRST);
  }

  /** Returns how many must go from the front of the store with the batch appended. */
  private int victimsOf(WeighedBatch<E> batch) {
    int queued = store.size();
    long weight = store.weight();
    for (int i = 0; i < batch.size(); i++) {
      weight += batch.weightAt(i);
    }
    int victims = 0;
    for (long size = (long) queued + batch.size(); bounds.mustEvict(size, weight); size--) {
      weight -= victims < queued ? store.weightAt(victims) : batch.weightAt(victims - queued);
      victims++;
    }
    return victims;
  }

  // With the lock released

  void report(@Nullable Object dropped) {
    if (dropped instanceof Several several) {
      reportAll(several.elements);
    } else if (dropped != null) {
      tell(dropped);
    }
  }

  /**
   * A listener that throws still hears of the rest; then its first exception goes to the caller.
   */
  private void reportAll(Object[] dropped) {
    for (int i = 0; i < dropped.length; i++) {
      try {
        tell(dropped[i]);
      } catch (Throwable failure) {
        for (int rest = i + 1; rest < dropped.length; rest++) {
          tellAfter(failure, dropped[rest]);
        }
        throw failure;
      }
    }
  }

  private void tellAfter(Throwable first, Object dropped) {
    try {
      tell(dropped);
    } catch (Throwable later) {
      suppress(first, later);
    }
  }

  @SuppressWarnings("ReferenceEquality") // A throwable cannot suppress itself.
  private static void suppress(Throwable first, Throwable later) {
    try {
      if (later != first) {
        first.addSuppressed(later);
      }
    } catch (OutOfMemoryError full) {
      // Telling the listener of the rest matters more than this record.
    }
  }

  @SuppressWarnings("unchecked") // Only elements are dropped.
  void tell(Object dropped) {
    onEvict.accept((E) dropped);
  }
}
