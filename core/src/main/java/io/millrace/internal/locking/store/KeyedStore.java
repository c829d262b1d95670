package io.millrace.internal.locking.store;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Queue;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The store of a fair queue and of a merging queue. It serves one element of each key in turn. If
 * each key has one element, as in a merging queue, that is first in, first out.
 *
 * @param <E> the type of the elements
 */
@SuppressWarnings("ReferenceEquality") // Buckets are known by identity.
public final class KeyedStore<E> extends Store<E> {
  /*
   * Invariants
   *  1. Each key has one bucket in the table for as long as it has elements, an element on loan to
   *     a destination, or a watcher, and no longer. So only an insert has to compare keys.
   *  2. The buckets that have elements form a circle, and `turn` is the one that is served next. A
   *     bucket enters just before `turn`, which is the end of the round.
   *  3. While a key's equals or the merge function runs, nothing has been changed, and the store
   *     refuses every change.
   */

  /** What a key's bucket says about one more element. */
  public enum Admission {
    /** It would be merged, which needs no room. */
    ALWAYS,
    IF_ROOM,
    /** The key is full. */
    NEVER
  }

  private final Function<? super E, ?> keyOf;
  private final int perKey;
  private final @Nullable BinaryOperator<E> merge;
  private final KeyTable<E> table = new KeyTable<>();
  private @Nullable KeyBucket<E> turn;
  private int inUserCode;
  private long appends;
  private long merges;

  /** With a merge function, a key that has an element is never full. */
  public KeyedStore(Function<? super E, ?> keyOf, int perKey, @Nullable BinaryOperator<E> merge) {
    this.keyOf = requireNonNull(keyOf, "keyOf");
    this.perKey = perKey;
    this.merge = merge;
  }

  // Before the lock is taken

  public Object keyOf(E element) {
    return requireNonNull(keyOf.apply(element), "keyOf returned null");
  }

  // Inserting

  /** Returns false if the element is not admitted. A merge allocates nothing here. */
  public boolean tryInsert(E element, Object key, int hash, boolean queueHasRoom) {
    KeyBucket<E> bucket = find(key, hash);
    if (!admits(bucket, queueHasRoom)) {
      return false;
    }
    insert(element, key, hash, bucket);
    return true;
  }

  public boolean admits(HashedKey key, boolean queueHasRoom) {
    return admits(find(key.key(), key.hash()), queueHasRoom);
  }

  public Admission admission(KeyBucket<E> bucket) {
    if (bucket.size < perKey) {
      return Admission.IF_ROOM;
    }
    return merge == null ? Admission.NEVER : Admission.ALWAYS;
  }

  /**
   * Inserts the batch from index {@code from} on, while its elements are admitted, and returns the
   * index of the first that was not. If it throws, it has inserted none.
   */
  public int insertWhileAdmitted(WeighedBatch<E> batch, int from, int capacity) {
    List<Undo> log = new ArrayList<>();
    int next = from;
    try {
      for (; next < batch.size(); next++) {
        HashedKey key = batch.keyAt(next);
        KeyBucket<E> bucket = find(key.key(), key.hash());
        if (!admits(bucket, size() < capacity)) {
          break;
        }
        Undo undo = new Undo(mergeTarget(bucket));
        log.add(undo); // Before the insert, since it may run out of memory.
        undo.inserted = insert(batch.get(next), key.key(), key.hash(), bucket);
      }
      return next;
    } catch (Throwable failure) {
      while (--next >= from) {
        log.get(next - from).run();
      }
      throw failure;
    }
  }

  /** Returns how many inserts were merges. */
  public long merges() {
    return merges;
  }

  public int perKey() {
    return perKey;
  }

  public int sizeOf(Object key, int hash) {
    KeyBucket<E> bucket = find(key, hash);
    return bucket == null ? 0 : bucket.size;
  }

  // Waiting producers

  /**
   * Returns the key's watcher, which is run after each change of the key's size until {@link
   * #unwatch}. If the key has none, {@code newWatcher} makes one for its bucket.
   */
  public Runnable watch(HashedKey key, Function<KeyBucket<E>, Runnable> newWatcher) {
    checkMayChange();
    KeyBucket<E> found = find(key.key(), key.hash());
    KeyBucket<E> bucket = found != null ? found : table.add(key.key(), key.hash());
    try {
      if (bucket.watcher == null) {
        bucket.watcher = newWatcher.apply(bucket);
      }
      return bucket.watcher;
    } finally {
      forgetIfUnused(bucket); // If newWatcher ran out of memory.
    }
  }

  public void unwatch(KeyBucket<E> bucket) {
    bucket.watcher = null;
    forgetIfUnused(bucket);
  }

  // Removing

  @Override
  public E peek(QueueEnd end) {
    return nextEntry().element;
  }

  @Override
  public E remove(QueueEnd end) {
    checkMayChange();
    KeyedEntry<E> entry = nextEntry();
    turn = requireNonNull(turn).after;
    unlink(entry);
    return entry.element;
  }

  @Override
  public void moveFirstTo(Collection<? super E> destination) {
    checkMayChange();
    KeyBucket<E> bucket = requireNonNull(turn);
    KeyedEntry<E> entry = nextEntry();
    bucket.lent++;
    try {
      lend(remove(QueueEnd.FIRST), destination);
    } catch (Throwable refusal) {
      link(entry, bucket, QueueEnd.FIRST);
      if (bucket != turn) {
        bucket.leaveCircle();
        bucket.enterBefore(requireNonNull(turn));
        turn = bucket;
      }
      throw refusal;
    } finally {
      bucket.lent--;
      forgetIfUnused(bucket);
    }
  }

  @Override
  public boolean contains(Object target) {
    return firstEqualTo(target) != null;
  }

  @Override
  public boolean removeEqual(QueueEnd end, Object target) {
    return removeIfQueued(firstEqualTo(target));
  }

  @Override
  public boolean removeIf(Predicate<? super E> filter) {
    checkMayChange();
    List<KeyedEntry<E>> entries = inServingOrder();
    BitSet victims = select(index -> entries.get(index).element, filter);
    for (int i = victims.nextSetBit(0); i >= 0; i = victims.nextSetBit(i + 1)) {
      unlink(entries.get(i));
    }
    return !victims.isEmpty();
  }

  @Override
  public void clear() {
    checkMayChange();
    while (size() > 0) {
      unlink(nextEntry());
    }
  }

  // As a whole

  @Override
  public void copyTo(Object[] array) {
    int index = 0;
    for (KeyedEntry<E> entry : inServingOrder()) {
      array[index++] = entry.element;
    }
  }

  @Override
  public RemovableCopy<E> snapshot() {
    List<KeyedEntry<E>> entries = inServingOrder();
    int[] versions = entries.stream().mapToInt(entry -> entry.version).toArray();
    return new RemovableCopy<>(
        entries.stream().map(entry -> entry.element).toList(),
        index -> {
          KeyedEntry<E> entry = entries.get(index);
          removeIfQueued(entry.version == versions[index] ? entry : null);
        });
  }

  @Override
  public int weightAt(int index) {
    return 0;
  }

  @Override
  public boolean isOversized() {
    return table.isOversized();
  }

  @Override
  public void shrink() {
    table.shrink();
  }

  @Override
  public void checkMayChange() {
    if (inUserCode > 0) {
      throw new ConcurrentModificationException(
          "A merge function, or a key's equals, may not change the queue or wait on it");
    }
  }

  private @Nullable KeyBucket<E> find(Object key, int hash) {
    inUserCode++;
    try {
      return table.find(key, hash);
    } finally {
      inUserCode--;
    }
  }

  private E merged(E older, E newer) {
    inUserCode++;
    try {
      return requireNonNull(requireNonNull(merge).apply(older, newer), "merge returned null");
    } finally {
      inUserCode--;
    }
  }

  private boolean admits(@Nullable KeyBucket<E> bucket, boolean queueHasRoom) {
    Admission admission = bucket == null ? Admission.IF_ROOM : admission(bucket);
    return admission == Admission.ALWAYS || (admission == Admission.IF_ROOM && queueHasRoom);
  }

  /** Returns the entry that an insert with this bucket's key would be merged into, if any. */
  private @Nullable KeyedEntry<E> mergeTarget(@Nullable KeyBucket<E> bucket) {
    return merge == null || bucket == null ? null : bucket.last;
  }

  /** Takes the key's bucket if it has one, and returns the entry that then holds the element. */
  private KeyedEntry<E> insert(E element, Object key, int hash, @Nullable KeyBucket<E> found) {
    checkMayChange();
    KeyedEntry<E> entry = mergeTarget(found);
    if (entry == null) {
      entry = new KeyedEntry<>(element); // First, so that a full heap leaves no empty bucket.
      link(entry, found != null ? found : table.add(key, hash), QueueEnd.LAST);
      appends++;
    } else {
      entry.element = merged(entry.element, element);
      merges++;
      changed(0, 0);
    }
    entry.version = (int) changes();
    countAdded(1);
    return entry;
  }

  private KeyedEntry<E> nextEntry() {
    return requireNonNull(requireNonNull(turn).first);
  }

  private void link(KeyedEntry<E> entry, KeyBucket<E> bucket, QueueEnd end) {
    if (turn == null) {
      turn = bucket;
    } else if (bucket.size == 0) {
      bucket.enterBefore(turn);
    }
    bucket.link(entry, end);
    changed(1, 0);
    if (bucket.watcher != null) {
      bucket.watcher.run();
    }
  }

  private void unlink(KeyedEntry<E> entry) {
    KeyBucket<E> bucket = requireNonNull(entry.bucket);
    bucket.unlink(entry);
    changed(-1, 0);
    if (bucket.size == 0) {
      if (bucket == turn) {
        turn = bucket.after == bucket ? null : bucket.after;
      }
      bucket.leaveCircle();
      forgetIfUnused(bucket);
    }
    if (bucket.watcher != null) {
      bucket.watcher.run();
    }
  }

  private boolean removeIfQueued(@Nullable KeyedEntry<E> entry) {
    checkMayChange();
    if (entry == null || entry.bucket == null) {
      return false;
    }
    unlink(entry);
    return true;
  }

  private void forgetIfUnused(KeyBucket<E> bucket) {
    if (bucket.size == 0 && bucket.lent == 0 && bucket.watcher == null) {
      table.remove(bucket);
    }
  }

  private @Nullable KeyedEntry<E> firstEqualTo(Object target) {
    long otherChanges = changes() - appends; // An append moves nothing, so equals may do that.
    long start = changes();
    return walkUntil(
        entry -> {
          if (Integer.toUnsignedLong(entry.version - (int) start - 1) < changes() - start) {
            return false; // Our own equals appended it. Comparing it too might never end.
          }
          boolean equal = target.equals(entry.element);
          checkUnchanged(otherChanges + appends, "equals");
          return equal;
        });
  }

  private List<KeyedEntry<E>> inServingOrder() {
    List<KeyedEntry<E>> entries = new ArrayList<>(size());
    walkUntil(
        entry -> {
          entries.add(entry);
          return false;
        });
    return entries;
  }

  /**
   * Returns the first entry in serving order that is {@code wanted}. The first round has each key's
   * first element, and each later element follows its predecessor by one round.
   */
  private @Nullable KeyedEntry<E> walkUntil(Predicate<KeyedEntry<E>> wanted) {
    Queue<KeyedEntry<E>> laterRounds = new ArrayDeque<>();
    KeyBucket<E> inFirstRound = turn;
    while (inFirstRound != null || !laterRounds.isEmpty()) {
      KeyedEntry<E> entry;
      if (inFirstRound != null) {
        entry = requireNonNull(inFirstRound.first);
        inFirstRound = inFirstRound.after == turn ? null : inFirstRound.after;
      } else {
        entry = laterRounds.remove();
      }
      if (entry.next != null) {
        laterRounds.add(entry.next);
      }
      if (wanted.test(entry)) {
        return entry;
      }
    }
    return null;
  }

  /** Takes back one insert of a batch. */
  private final class Undo {
    /** The element that the insert is merged with, if any. */
    private final @Nullable E older;

    private final int olderVersion;
    @Nullable KeyedEntry<E> inserted;

    Undo(@Nullable KeyedEntry<E> mergeTarget) {
      older = mergeTarget == null ? null : mergeTarget.element;
      olderVersion = mergeTarget == null ? 0 : mergeTarget.version;
    }

    void run() {
      KeyedEntry<E> entry = requireNonNull(inserted);
      countAdded(-1);
      if (older == null) {
        unlink(entry);
      } else {
        entry.element = older;
        entry.version = olderVersion;
        merges--;
        changed(0, 0);
      }
    }
  }

  // An element comes with its key here, through tryInsert, and is never evicted.

  @Override
  public void add(QueueEnd end, E element, int weight) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void addAll(WeighedBatch<E> batch, int from, int to) {
    throw new UnsupportedOperationException();
  }

  @Override
  public E addEvicting(QueueEnd end, E element, int weight) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void reserve(int more) {
    throw new UnsupportedOperationException();
  }
}
