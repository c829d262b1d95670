package io.millrace.internal.pipeline.stages.parallel;

import io.millrace.internal.util.Keys;
import java.util.HashMap;
import java.util.LinkedList;
import java.util.Map;
import java.util.Queue;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The elements that wait in a keyed map. A key has a lane only while it has work. */
final class KeyedBacklog<T> {
  private final Map<Key, Lane<T>> byKey = new HashMap<>();
  private final BiConsumer<Key, Lane<T>> discardLane;
  private int waiting;

  KeyedBacklog(Consumer<T> discard) {
    // Made now, since there may be no memory when it is needed.
    this.discardLane =
        (key, lane) -> {
          while (!lane.elements.isEmpty()) {
            discard.accept(lane.elements.remove());
          }
        };
  }

  /** Returns the lane that {@code element} has joined. If it throws, it has joined none. */
  Lane<T> add(Object key, T element) {
    Key stable = new Key(key);
    synchronized (this) {
      Lane<T> lane = byKey.computeIfAbsent(stable, Lane::new);
      lane.elements.add(element);
      waiting++;
      return lane;
    }
  }

  synchronized T takeFirst(Lane<T> lane) {
    waiting--;
    return lane.elements.remove();
  }

  synchronized boolean removeIfEmpty(Lane<T> lane) {
    boolean empty = lane.elements.isEmpty();
    if (empty) {
      byKey.remove(lane.key);
    }
    return empty;
  }

  synchronized int waiting() {
    return waiting;
  }

  /** Call it only once the stage's threads have ended. */
  void discardAll() {
    byKey.forEach(discardLane);
    byKey.clear();
  }

  /** One key's elements, in order. */
  static final class Lane<T> {
    private final Key key;

    /** Not an ArrayDeque, which loses its elements if it runs out of memory as it grows. */
    @SuppressWarnings("JdkObsolete")
    private final Queue<T> elements = new LinkedList<>();

    private boolean scheduled;

    private Lane(Key key) {
      this.key = key;
    }

    /** Returns true once, to the dispatcher. Afterwards the workers keep the lane going. */
    boolean claimFirstTurn() {
      boolean first = !scheduled;
      scheduled = true;
      return first;
    }
  }

  /**
   * Compares arrays by content. It keeps its hash, so that a lane can be removed even if the mapper
   * has changed its key.
   */
  private static final class Key {
    private final Object value;
    private final int hash;

    Key(Object value) {
      this.value = value;
      this.hash = Keys.hash(value);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key && Keys.equal(value, key.value);
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }
}
