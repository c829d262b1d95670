package io.millrace.internal.locking;

import io.millrace.internal.locking.store.HashedKey;
import io.millrace.internal.locking.store.KeyedStore;
import io.millrace.internal.locking.store.QueueEnd;
import io.millrace.internal.locking.store.Store;
import io.millrace.internal.locking.store.WeighedBatch;
import io.millrace.internal.util.Checks;
import io.millrace.internal.util.Keys;
import io.millrace.internal.wait.Deadline;
import java.util.Collection;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The producers' side of a queue with a lock: weighs, then admits, refuses, waits or evicts. */
public final class Insertions<E> {
  private final QueueMonitor monitor;
  private final Store<E> store;

  /** The store again, if it has keys. */
  private final @Nullable KeyedStore<E> keyed;

  private final Bounds bounds;
  private final @Nullable ToIntFunction<? super E> weigher;

  /** If set, an insert at an end of a full queue drops elements instead of waiting or failing. */
  private final boolean evicting;

  private final Evictions<E> evictions;
  private long rejected;

  /** With no weigher, every weight is 0. With no listener, a full queue waits or refuses. */
  public Insertions(
      QueueMonitor monitor,
      Store<E> store,
      Bounds bounds,
      @Nullable ToIntFunction<? super E> weigher,
      @Nullable Consumer<? super E> onEvict) {
    this.monitor = monitor;
    this.store = store;
    this.keyed = store instanceof KeyedStore<E> withKeys ? withKeys : null;
    this.bounds = bounds;
    this.weigher = weigher;
    this.evicting = onEvict != null;
    this.evictions = new Evictions<>(store, bounds, onEvict != null ? onEvict : dropped -> {});
  }

  public void add(QueueEnd end, E element) {
    insertNow(end, element, true);
  }

  public boolean offer(QueueEnd end, E element) {
    return insertNow(end, element, false);
  }

  private boolean insertNow(QueueEnd end, E element, boolean throwIfRefused) {
    int weight = weigh(element);
    if (keyed != null) {
      return insertNowByKey(keyed, element, throwIfRefused);
    }
    // Fields would be read again, one through another, after each of the lock's atomic steps.
    QueueMonitor monitor = this.monitor;
    Store<E> store = this.store;
    Bounds bounds = this.bounds;
    Evictions<E> evictions = this.evictions;
    boolean evictsByCount = evicting && weigher == null;
    E replaced = null;
    Object dropped = null;
    monitor.lockBriefly();
    try {
      monitor.dropOverdueAndNoteTime();
      if (evictsByCount && store.size() == bounds.capacity() && monitor.isOpen()) {
        replaced = store.addEvicting(end, element, 0);
        evictions.countOne();
      } else {
        if (throwIfRefused) {
          checkAccepts();
        } else if (!acceptsOffer()) {
          return false;
        }
        dropped = admit(end, element, weight);
      }
    } finally {
      monitor.unlock();
    }
    if (replaced != null) {
      evictions.tell(replaced); // To report it would fetch it into the cache, to see its class.
    } else {
      evictions.report(dropped);
    }
    return true;
  }

  public boolean offer(QueueEnd end, E element, long nanos) throws InterruptedException {
    long deadline = Deadline.after(nanos);
    int weight = weigh(element);
    if (keyed != null) {
      return offerByKey(keyed, element, deadline);
    }
    Object dropped;
    monitor.lockInterruptibly();
    try {
      monitor.checkOpen();
      if (!evicting && !monitor.awaitRoom(deadline)) {
        rejected++;
        return false;
      }
      dropped = admit(end, element, weight);
    } finally {
      monitor.unlock();
    }
    evictions.report(dropped);
    return true;
  }

  private boolean insertNowByKey(KeyedStore<E> keyed, E element, boolean throwIfRefused) {
    Object key = keyed.keyOf(element);
    int hash = Keys.hash(key);
    monitor.lock();
    try {
      if (monitor.isOpen() && keyed.tryInsert(element, key, hash, monitor.hasRoom())) {
        return true;
      }
      if (throwIfRefused) {
        monitor.checkOpen();
        throw full();
      }
      if (monitor.isOpen()) {
        rejected++;
      }
      return false;
    } finally {
      monitor.unlock();
    }
  }

  private boolean offerByKey(KeyedStore<E> keyed, E element, long deadline)
      throws InterruptedException {
    Object key = keyed.keyOf(element);
    int hash = Keys.hash(key);
    QueueMonitor monitor = this.monitor;
    monitor.lockInterruptibly();
    try {
      monitor.checkOpen();
      while (!keyed.tryInsert(element, key, hash, monitor.hasRoom())) {
        if (!monitor.byKey().awaitRoom(new HashedKey(key, hash), deadline)) {
          rejected++;
          return false;
        }
      }
      return true;
    } finally {
      monitor.unlock();
    }
  }

  /**
   * For a queue of either mode with no weigher. Returns the one element that it dropped, if any.
   */
  public @Nullable E addEvicting(QueueEnd end, E element) {
    Checks.element(element);
    E dropped = null;
    monitor.lockBriefly();
    try {
      monitor.checkOpen();
      if (store.size() < bounds.capacity()) {
        store.add(end, element, 0);
      } else {
        dropped = store.addEvicting(end, element, 0);
        evictions.countOne();
      }
    } finally {
      monitor.unlock();
    }
    if (evicting && dropped != null) {
      evictions.tell(dropped);
    }
    return dropped;
  }

  public boolean addAll(Collection<? extends E> elements) {
    WeighedBatch<E> batch = weighAll(elements);
    Object dropped = null;
    monitor.lock();
    try {
      monitor.dropOverdueAndNoteTime();
      monitor.checkOpen();
      if (evicting) {
        dropped = evictions.admitAll(batch);
      } else if (admitWhatFits(batch, 0) < batch.size()) {
        throw full();
      }
    } finally {
      monitor.unlock();
    }
    evictions.report(dropped);
    return batch.size() > 0;
  }

  public int offerAll(Collection<? extends E> elements) {
    WeighedBatch<E> batch = weighAll(elements);
    Object dropped;
    monitor.lock();
    try {
      monitor.dropOverdueAndNoteTime();
      if (!monitor.isOpen()) {
        return 0;
      }
      if (!evicting) {
        return admitWhatFits(batch, 0);
      }
      dropped = evictions.admitAll(batch);
    } finally {
      monitor.unlock();
    }
    evictions.report(dropped);
    return batch.size();
  }

  public void putAll(Collection<? extends E> elements) throws InterruptedException {
    WeighedBatch<E> batch = weighAll(elements);
    Object dropped = null;
    monitor.lockInterruptibly();
    try {
      monitor.checkOpen();
      if (evicting) {
        dropped = evictions.admitAll(batch);
      } else {
        for (int next = 0; next < batch.size(); next = admitWhatFits(batch, next)) {
          if (keyed == null) {
            monitor.awaitRoom(Deadline.NONE);
          } else {
            monitor.byKey().awaitRoom(batch.keyAt(next), Deadline.NONE);
          }
        }
      }
    } finally {
      monitor.unlock();
    }
    evictions.report(dropped);
  }

  public void setCapacity(int capacity) {
    Bounds.checkCapacity(capacity);
    Object dropped;
    monitor.lock();
    try {
      dropped = evicting ? evictions.trimTo(capacity) : null;
      bounds.setCapacity(capacity);
    } finally {
      monitor.unlock();
    }
    evictions.report(dropped);
  }

  public void setMaxWeight(long maxWeight) {
    Checks.atLeastOne("maxWeight", maxWeight);
    Object dropped;
    monitor.lock();
    try {
      dropped = evicting ? evictions.trimToWeight(maxWeight) : null;
      bounds.setMaxWeight(maxWeight);
    } finally {
      monitor.unlock();
    }
    evictions.report(dropped);
  }

  // Before the lock is taken

  private int weigh(E element) {
    Checks.element(element);
    return weigher == null ? 0 : Checks.weight(weigher.applyAsInt(element));
  }

  /** Returns null unless the store has keys. */
  public @Nullable HashedKey keyOf(E element) {
    return keyed == null ? null : HashedKey.of(keyed.keyOf(element));
  }

  private WeighedBatch<E> weighAll(Collection<? extends E> elements) {
    E[] copy = Checks.elements(elements);
    if (weigher == null) {
      return new WeighedBatch<>(
          copy,
          null,
          keyed == null ? null : Stream.of(copy).map(keyed::keyOf).map(HashedKey::of).toList());
    }
    int[] weights = new int[copy.length];
    for (int i = 0; i < copy.length; i++) {
      weights[i] = weigh(copy[i]);
    }
    return new WeighedBatch<>(copy, weights, null);
  }

  // With the lock held

  public long evicted() {
    return evictions.count() + (keyed == null ? 0 : keyed.merges());
  }

  public long rejected() {
    return rejected;
  }

  public void checkRoom() {
    if (!monitor.hasRoom()) {
      throw full();
    }
  }

  private void checkAccepts() {
    monitor.checkOpen();
    if (!evicting) {
      checkRoom();
    }
  }

  /** Counts a refusal, unless it is because the queue is closed. */
  public boolean acceptsOffer() {
    if (monitor.isOpen() && !evicting && !monitor.hasRoom()) {
      rejected++;
      return false;
    }
    return monitor.isOpen();
  }

  private IllegalStateException full() {
    return keyed != null && monitor.hasRoom()
        ? new IllegalStateException("Queue full: its capacity for one key is " + keyed.perKey())
        : bounds.full(store.size());
  }

  private @Nullable Object admit(QueueEnd end, E element, int weight) {
    if (evicting) {
      return evictions.admit(end, element, weight);
    }
    store.add(end, element, weight);
    return null;
  }

  /** Returns the index of the first element that did not fit. */
  private int admitWhatFits(WeighedBatch<E> batch, int from) {
    if (keyed != null) {
      return keyed.insertWhileAdmitted(batch, from, bounds.capacity());
    }
    int to = from;
    long weight = store.weight();
    while (to < batch.size() && bounds.hasRoom(store.size() + (to - from), weight)) {
      weight += batch.weightAt(to++);
    }
    store.addAll(batch, from, to);
    return to;
  }
}
