package io.millrace.benchmarks.harness;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BinaryOperator;
import java.util.function.Function;

/** The queues by key as a user would write them: a LinkedHashMap under a ReentrantLock. */
public final class HandWrittenByKey {
  /** The two calls that are measured. */
  public interface Calls<E> {
    void put(E element) throws InterruptedException;

    E take() throws InterruptedException;
  }

  private HandWrittenByKey() {}

  public static <E> Calls<E> callsOf(BlockingQueue<E> queue) {
    return new Calls<>() {
      @Override
      public void put(E element) throws InterruptedException {
        queue.put(element);
      }

      @Override
      public E take() throws InterruptedException {
        return queue.take();
      }
    };
  }

  public static <E> Calls<E> fair(int capacity, int perKey, Function<E, ?> keyOf) {
    return new Locked<E, Deque<E>>(keyOf) {
      private int size;

      @Override
      boolean tryInsert(Object key, E element) {
        Deque<E> ofKey =
            size < capacity ? byKey.computeIfAbsent(key, absent -> new ArrayDeque<>(2)) : null;
        if (ofKey == null || ofKey.size() == perKey) {
          return false;
        }
        size++;
        return ofKey.add(element);
      }

      @Override
      E takeFrom(Object key, Deque<E> ofKey) {
        E element = ofKey.remove();
        if (!ofKey.isEmpty()) {
          byKey.put(key, ofKey);
        }
        size--;
        return element;
      }
    };
  }

  public static <E> Calls<E> merging(int capacity, Function<E, ?> keyOf, BinaryOperator<E> merge) {
    return new Locked<E, E>(keyOf) {
      @Override
      boolean tryInsert(Object key, E element) {
        boolean fits = byKey.size() < capacity || byKey.containsKey(key);
        if (fits) {
          byKey.merge(key, element, merge);
        }
        return fits;
      }

      @Override
      E takeFrom(Object key, E element) {
        return element;
      }
    };
  }

  /** A removal wakes every producer, because only some of them may be able to use the room. */
  private abstract static class Locked<E, V> implements Calls<E> {
    final Map<Object, V> byKey = new LinkedHashMap<>();
    private final Function<E, ?> keyOf;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition notFull = lock.newCondition();
    private final Condition notEmpty = lock.newCondition();

    Locked(Function<E, ?> keyOf) {
      this.keyOf = keyOf;
    }

    abstract boolean tryInsert(Object key, E element);

    /** For a key that has just been removed from the map. */
    abstract E takeFrom(Object key, V value);

    @Override
    public final void put(E element) throws InterruptedException {
      Object key = keyOf.apply(element);
      lock.lockInterruptibly();
      try {
        while (!tryInsert(key, element)) {
          notFull.await();
        }
        notEmpty.signal();
      } finally {
        lock.unlock();
      }
    }

    @Override
    public final E take() throws InterruptedException {
      lock.lockInterruptibly();
      try {
        while (byKey.isEmpty()) {
          notEmpty.await();
        }
        Iterator<Map.Entry<Object, V>> entries = byKey.entrySet().iterator();
        Map.Entry<Object, V> first = entries.next();
        entries.remove();
        notFull.signalAll();
        return takeFrom(first.getKey(), first.getValue());
      } finally {
        lock.unlock();
      }
    }
  }
}
