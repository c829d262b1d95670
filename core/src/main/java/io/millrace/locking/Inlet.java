package io.millrace.locking;

import io.millrace.internal.Checks;
import java.util.Collection;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** The producers' side of a {@link LockingQueue}: weighs, then admits, refuses, waits or evicts. */
final class Inlet<E> {
  private final Gate gate;
  private final Store<E> store;
  private final Bounds bounds;
  private final @Nullable ToIntFunction<? super E> weigher;

  /** If set, an insert at an end of a full queue drops elements instead of waiting or failing. */
  private final boolean evicting;

  private final Evictions<E> evictions;
  private long rejected;

  /** With no weigher, every weight is 0. With no listener, a full queue waits or refuses. */
  Inlet(
      Gate gate,
      Store<E> store,
      Bounds bounds,
      @Nullable ToIntFunction<? super E> weigher,
      @Nullable Consumer<? super E> onEvict) {
    this.gate = gate;
    this.store = store;
    this.bounds = bounds;
    this.weigher = weigher;
    this.evicting = onEvict != null;
    this.evictions = new Evictions<>(store, bounds, onEvict != null ? onEvict : dropped -> {});
  }

  void add(End end, E element) {
    int weight = weigh(element);
    Object dropped;
    gate.lock();
    try {
      gate.checkOpen();
      if (!evicting) {
        checkRoom();
      }
      dropped = admit(end, element, weight);
    } finally {
      gate.unlock();
    }
    evictions.report(dropped);
  }

  boolean offer(End end, E element) {
    int weight = weigh(element);
    Object dropped;
    gate.lock();
    try {
      if (!acceptsOffer()) {
        return false;
      }
      dropped = admit(end, element, weight);
    } finally {
      gate.unlock();
    }
    evictions.report(dropped);
    return true;
  }

  boolean offer(End end, E element, long nanos) throws InterruptedException {
    int weight = weigh(element);
    Object dropped;
    gate.lockInterruptibly();
    try {
      gate.checkOpen();
      if (!evicting && !gate.awaitRoom(nanos)) {
        rejected++;
        return false;
      }
      dropped = admit(end, element, weight);
    } finally {
      gate.unlock();
    }
    evictions.report(dropped);
    return true;
  }

  /** Inserts into a queue of either mode, and returns the one element that this dropped, if any. */
  @Nullable E addEvicting(End end, E element) {
    int weight = weigh(element);
    E dropped;
    gate.lock();
    try {
      gate.checkOpen();
      dropped = evictions.admitDroppingOne(end, element, weight);
    } finally {
      gate.unlock();
    }
    evictions.report(dropped);
    return dropped;
  }

  boolean addAll(Collection<? extends E> elements) {
    Batch<E> batch = weighAll(elements);
    Object dropped = null;
    gate.lock();
    try {
      gate.checkOpen();
      if (evicting) {
        dropped = evictions.admitAll(batch);
      } else if (admitWhatFits(batch, 0) < batch.size()) {
        throw bounds.full(store.size());
      }
    } finally {
      gate.unlock();
    }
    evictions.report(dropped);
    return batch.size() > 0;
  }

  int offerAll(Collection<? extends E> elements) {
    Batch<E> batch = weighAll(elements);
    Object dropped;
    gate.lock();
    try {
      if (!gate.isOpen()) {
        return 0;
      }
      if (!evicting) {
        return admitWhatFits(batch, 0);
      }
      dropped = evictions.admitAll(batch);
    } finally {
      gate.unlock();
    }
    evictions.report(dropped);
    return batch.size();
  }

  void putAll(Collection<? extends E> elements) throws InterruptedException {
    Batch<E> batch = weighAll(elements);
    Object dropped = null;
    gate.lockInterruptibly();
    try {
      gate.checkOpen();
      if (evicting) {
        dropped = evictions.admitAll(batch);
      } else {
        for (int next = 0; next < batch.size(); next = admitWhatFits(batch, next)) {
          gate.awaitRoom(Checks.FOREVER);
        }
      }
    } finally {
      gate.unlock();
    }
    evictions.report(dropped);
  }

  void setCapacity(int capacity) {
    Bounds.checkCapacity(capacity);
    Object dropped;
    gate.lock();
    try {
      dropped = evicting ? evictions.trimTo(capacity) : null;
      bounds.setCapacity(capacity);
    } finally {
      gate.unlock();
    }
    evictions.report(dropped);
  }

  // Before the lock is taken

  private int weigh(E element) {
    Checks.element(element);
    int weight = weigher == null ? 0 : weigher.applyAsInt(element);
    if (weight < 0) {
      throw new IllegalArgumentException("A weight must be at least 0, but is " + weight);
    }
    return weight;
  }

  private Batch<E> weighAll(Collection<? extends E> elements) {
    E[] copy = Checks.elements(elements);
    if (weigher == null) {
      return new Batch<>(copy, null);
    }
    int[] weights = new int[copy.length];
    for (int i = 0; i < copy.length; i++) {
      weights[i] = weigh(copy[i]);
    }
    return new Batch<>(copy, weights);
  }

  // With the lock held

  long evicted() {
    return evictions.count();
  }

  long rejected() {
    return rejected;
  }

  void checkRoom() {
    if (!gate.hasRoom()) {
      throw bounds.full(store.size());
    }
  }

  /** Counts a refusal, unless it is because the queue is closed. */
  boolean acceptsOffer() {
    if (gate.isOpen() && !evicting && !gate.hasRoom()) {
      rejected++;
      return false;
    }
    return gate.isOpen();
  }

  private @Nullable Object admit(End end, E element, int weight) {
    if (evicting) {
      return evictions.admit(end, element, weight);
    }
    store.add(end, element, weight);
    return null;
  }

  /** Returns the index of the first element that did not fit. */
  private int admitWhatFits(Batch<E> batch, int from) {
    int to = from;
    long weight = store.weight();
    while (to < batch.size() && bounds.hasRoom(store.size() + (to - from), weight)) {
      weight += batch.weightAt(to++);
    }
    store.addAll(batch, from, to);
    return to;
  }
}
