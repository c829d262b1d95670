package io.millrace.locking;

import static java.util.Objects.requireNonNull;

import io.millrace.BoundedQueue;
import io.millrace.QueueStats;
import io.millrace.internal.Checks;
import io.millrace.internal.Ending;
import io.millrace.internal.SnapshotIterator;
import io.millrace.internal.Stats;
import java.util.AbstractQueue;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The locking, waiting, evicting, closing and counting around a {@link Store}. */
abstract class LockingQueue<E> extends AbstractQueue<E> implements BoundedQueue<E> {
  /*
   * One lock, and one place that signals
   *
   * All state is guarded by `lock`. Each operation takes effect while it holds the lock, which is
   * its linearization point and gives every happens-before edge. Progress is blocking.
   *
   * No operation decides whom to wake. Whoever lets go of the lock, to leave or to wait, wakes a
   * consumer if there is an element and a producer if there is room.
   *
   * Invariant: whenever the lock is free and a waiting side could proceed, one of its threads has
   * been signalled and has yet to retake the lock. That thread restores the invariant when it lets
   * go in turn, even if it was interrupted or a comparator threw. So no wake-up is lost.
   */

  private final ReentrantLock lock = new PatientLock();
  private final WaitingRoom producers = new WaitingRoom(lock);
  private final WaitingRoom consumers = new WaitingRoom(lock);
  private final Store<E> store;

  /** If set, an insert at an end of a full queue drops an element instead of waiting or failing. */
  private final boolean evicting;

  private final EvictionListener<E> listener;
  private int capacity;
  private @Nullable Ending ending;
  private long evicted;
  private long rejected;

  LockingQueue(Store<E> store, int capacity, boolean evicting, Consumer<? super E> onEvict) {
    this.store = store;
    this.capacity = Checks.inRange("capacity", capacity, Integer.MAX_VALUE);
    this.evicting = evicting;
    this.listener = new EvictionListener<>(onEvict);
  }

  // Inserting

  @Override
  public boolean add(E element) {
    addAt(End.LAST, element);
    return true;
  }

  @Override
  public boolean offer(E element) {
    return offerAt(End.LAST, element);
  }

  @Override
  public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
    return offerAt(End.LAST, element, Checks.nanos(timeout, unit));
  }

  @Override
  public void put(E element) throws InterruptedException {
    offerAt(End.LAST, element, Checks.FOREVER);
  }

  @Override
  public boolean addAll(Collection<? extends E> elements) {
    E[] batch = Checks.elements(elements);
    List<E> dropped = new ArrayList<>();
    lock.lock();
    try {
      checkOpen();
      if (admitAll(batch, 0, dropped) < batch.length) {
        throw Checks.full(capacity);
      }
    } finally {
      unlock();
    }
    listener.reportAll(dropped);
    return batch.length > 0;
  }

  @Override
  public int offerAll(List<? extends E> elements) {
    E[] batch = Checks.elements(elements);
    List<E> dropped = new ArrayList<>();
    int accepted = locked(() -> ending == null ? admitAll(batch, 0, dropped) : 0);
    listener.reportAll(dropped);
    return accepted;
  }

  @Override
  public void putAll(List<? extends E> elements) throws InterruptedException {
    E[] batch = Checks.elements(elements);
    List<E> dropped = new ArrayList<>();
    lock.lockInterruptibly();
    try {
      checkOpen();
      for (int next = 0; next < batch.length; next = admitAll(batch, next, dropped)) {
        awaitRoom(Checks.FOREVER);
      }
    } finally {
      unlock();
    }
    listener.reportAll(dropped);
  }

  final void addAt(End end, E element) {
    Checks.element(element);
    E dropped;
    lock.lock();
    try {
      checkOpen();
      if (!hasRoom()) {
        throw Checks.full(capacity);
      }
      dropped = admit(end, element);
    } finally {
      unlock();
    }
    listener.report(dropped);
  }

  final boolean offerAt(End end, E element) {
    Checks.element(element);
    E dropped;
    lock.lock();
    try {
      if (!acceptsOffer()) {
        return false;
      }
      dropped = admit(end, element);
    } finally {
      unlock();
    }
    listener.report(dropped);
    return true;
  }

  final boolean offerAt(End end, E element, long nanos) throws InterruptedException {
    Checks.element(element);
    E dropped;
    lock.lockInterruptibly();
    try {
      if (!awaitRoom(nanos)) {
        rejected++;
        return false;
      }
      dropped = admit(end, element);
    } finally {
      unlock();
    }
    listener.report(dropped);
    return true;
  }

  final @Nullable E addEvictingAt(End end, E element) {
    Checks.element(element);
    E dropped;
    lock.lock();
    try {
      checkOpen();
      dropped = admit(end, element);
    } finally {
      unlock();
    }
    listener.report(dropped);
    return dropped;
  }

  // Removing

  @Override
  public @Nullable E peek() {
    return peekAt(End.FIRST);
  }

  @Override
  public @Nullable E poll() {
    return pollAt(End.FIRST);
  }

  @Override
  public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    return pollAt(End.FIRST, Checks.nanos(timeout, unit));
  }

  @Override
  public E take() throws InterruptedException {
    return requireNonNull(pollAt(End.FIRST, Checks.FOREVER));
  }

  @Override
  public int drainTo(Collection<? super E> sink) {
    return drainTo(sink, Integer.MAX_VALUE);
  }

  @Override
  public int drainTo(Collection<? super E> sink, int max) {
    Checks.notItself(sink, this);
    return locked(
        () -> {
          int wanted = Math.min(max, store.size());
          int moved = 0;
          for (; moved < wanted && store.size() > 0; moved++) { // The sink may call back in.
            sink.add(store.remove(End.FIRST));
          }
          return moved;
        });
  }

  @Override
  public boolean remove(@Nullable Object target) {
    return removeNearest(End.FIRST, target);
  }

  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    requireNonNull(filter, "filter");
    return locked(
        () -> {
          int size = store.size();
          long added = store.added();
          BitSet victims = new BitSet();
          for (int i = 0; i < size; i++) {
            victims.set(i, filter.test(store.get(i)));
            if (store.size() != size || store.added() != added) {
              throw new ConcurrentModificationException("The filter changed the queue");
            }
          }
          store.removeAll(victims);
          return !victims.isEmpty();
        });
  }

  @Override
  public boolean removeAll(Collection<?> victims) {
    return removeIf(victims::contains);
  }

  @Override
  public boolean retainAll(Collection<?> keepers) {
    return removeIf(Predicate.not(keepers::contains));
  }

  @Override
  public void clear() {
    runLocked(store::clear);
  }

  final @Nullable E peekAt(End end) {
    lock.lock();
    try {
      return store.size() == 0 ? null : store.peek(end);
    } finally {
      unlock();
    }
  }

  final @Nullable E pollAt(End end) {
    lock.lock();
    try {
      return store.size() == 0 ? null : store.remove(end);
    } finally {
      unlock();
    }
  }

  final @Nullable E pollAt(End end, long nanos) throws InterruptedException {
    lock.lockInterruptibly();
    try {
      return awaitElement(nanos) ? store.remove(end) : null;
    } finally {
      unlock();
    }
  }

  final boolean removeNearest(End end, @Nullable Object target) {
    return locked(
        () -> {
          int index = target == null ? -1 : store.indexOf(end, target);
          if (index >= 0) {
            store.removeAt(index);
          }
          return index >= 0;
        });
  }

  // Reading

  @Override
  public int size() {
    lock.lock();
    try {
      return store.size();
    } finally {
      unlock();
    }
  }

  @Override
  public int capacity() {
    return locked(() -> capacity);
  }

  @Override
  public int remainingCapacity() {
    return locked(() -> Math.max(0, capacity - store.size()));
  }

  @Override
  public boolean contains(@Nullable Object target) {
    return target != null && locked(() -> store.indexOf(End.FIRST, target) >= 0);
  }

  @Override
  public Iterator<E> iterator() {
    return iteratorFrom(End.FIRST);
  }

  @Override
  public Spliterator<E> spliterator() {
    return SnapshotIterator.spliteratorOf(this);
  }

  @Override
  public Object[] toArray() {
    return locked(() -> store.snapshot(End.FIRST)).elements().toArray();
  }

  @Override
  public <T> T[] toArray(T[] array) {
    return locked(() -> store.snapshot(End.FIRST)).elements().toArray(array);
  }

  @Override
  public QueueStats stats() {
    return locked(
        () ->
            new Stats(
                store.added(),
                evicted,
                rejected,
                producers.waits(),
                consumers.waits(),
                store.size(),
                capacity));
  }

  final Iterator<E> iteratorFrom(End end) {
    Store.Snapshot<E> snapshot = locked(() -> store.snapshot(end));
    return new SnapshotIterator<>(
        snapshot.elements(), index -> runLocked(() -> snapshot.remove().accept(index)));
  }

  // Closing and resizing

  @Override
  public void close() {
    close(Ending.NORMAL);
  }

  @Override
  public void close(Throwable cause) {
    close(Ending.failure(cause));
  }

  @Override
  public boolean isClosed() {
    return locked(() -> ending != null);
  }

  private void close(Ending how) {
    runLocked(
        () -> {
          if (ending == null) {
            ending = how;
            producers.wakeAll();
            consumers.wakeAll();
          }
        });
  }

  final void resize(int newCapacity) {
    Checks.inRange("capacity", newCapacity, Integer.MAX_VALUE);
    List<E> dropped = new ArrayList<>();
    runLocked(
        () -> {
          capacity = newCapacity;
          while (evicting && store.size() > capacity) {
            dropped.add(store.remove(End.FIRST));
            evicted++;
          }
        });
    listener.reportAll(dropped);
  }

  // The lock

  /** For the rarer operations. The frequent ones spell it out, so that they never allocate. */
  final <T> T locked(Supplier<T> operation) {
    lock.lock();
    try {
      return operation.get();
    } finally {
      unlock();
    }
  }

  final void runLocked(Runnable operation) {
    lock.lock();
    try {
      operation.run();
    } finally {
      unlock();
    }
  }

  final void lock() {
    lock.lock();
  }

  final void unlock() {
    try {
      wakeWhoCanProceed();
    } finally {
      lock.unlock();
    }
  }

  // With the lock held

  final void checkOpen() {
    if (ending != null) {
      throw ending.exception();
    }
  }

  final boolean acceptsOffer() {
    if (ending == null && !hasRoom()) {
      rejected++;
      return false;
    }
    return ending == null;
  }

  private boolean hasRoom() {
    return evicting || store.size() < capacity;
  }

  /** Inserts, and returns the element that this dropped if the queue was full. */
  private @Nullable E admit(End end, E element) {
    if (store.size() < capacity) {
      store.add(end, element);
      return null;
    }
    E dropped = store.addEvicting(end, element);
    evicted++;
    return dropped;
  }

  /** Inserts what fits, and returns the index of the first element that did not. */
  private int admitAll(E[] batch, int from, List<E> dropped) {
    int next = from + Math.max(0, Math.min(batch.length - from, capacity - store.size()));
    store.addAll(batch, from, next);
    for (; evicting && next < batch.length; next++) {
      dropped.add(admit(End.LAST, batch[next]));
    }
    return next;
  }

  private boolean awaitRoom(long nanos) throws InterruptedException {
    long remaining = nanos;
    for (int round = 0; ; round++) {
      checkOpen();
      if (hasRoom() || remaining <= 0) {
        return hasRoom();
      }
      remaining = await(producers, round, remaining);
    }
  }

  private boolean awaitElement(long nanos) throws InterruptedException {
    long remaining = nanos;
    for (int round = 0; store.size() == 0; round++) {
      checkOpen();
      if (remaining <= 0) {
        return false;
      }
      remaining = await(consumers, round, remaining);
    }
    return true;
  }

  private long await(WaitingRoom room, int round, long nanos) throws InterruptedException {
    if (round == 0) {
      room.countWait();
    }
    wakeWhoCanProceed();
    return room.await(nanos);
  }

  private void wakeWhoCanProceed() {
    int size = store.size();
    if (size > 0) {
      consumers.wakeOne();
    }
    if (size < capacity) {
      producers.wakeOne();
    }
  }
}
