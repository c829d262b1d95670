package io.millrace.stress.lincheck;

import io.millrace.QueueClosedException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** What every queue must look like from outside: a bounded list, used by one thread at a time. */
public class Specification {
  final int capacity = LincheckTest.capacity;
  final List<Integer> list = new ArrayList<>();
  boolean closed;

  public boolean offer(int element) {
    return !closed && list.size() < capacity && list.add(element);
  }

  public Integer poll() {
    return list.isEmpty() ? null : list.remove(0);
  }

  public Integer pollLast() {
    return list.isEmpty() ? null : list.remove(list.size() - 1);
  }

  public Integer peek() {
    return list.isEmpty() ? null : list.get(0);
  }

  public Integer peekLast() {
    return list.isEmpty() ? null : list.get(list.size() - 1);
  }

  public boolean remove(int element) {
    return list.remove((Integer) element);
  }

  public boolean isEmpty() {
    return list.isEmpty();
  }

  public int size() {
    return list.size();
  }

  public void close() {
    closed = true;
  }

  final void checkOpen() {
    if (closed) {
      throw new QueueClosedException(null);
    }
  }

  /** The deque's own operations. */
  public static class OfDeque extends Specification {
    public boolean offerFirst(int element) {
      boolean accepted = offer(element);
      rotate(accepted ? 1 : 0);
      return accepted;
    }

    public Integer addLastEvicting(int element) {
      checkOpen();
      list.add(element);
      return list.size() > capacity ? poll() : null;
    }

    public Integer get(int index) {
      return list.get(index);
    }

    public Integer set(int index, int element) {
      return list.set(index, element);
    }

    public Integer removeAt(int index) {
      return list.remove(index);
    }

    public void rotate(int distance) {
      Collections.rotate(list, distance);
    }

    public void reverse() {
      Collections.reverse(list);
    }
  }

  /** The priority queue's own operations. It starts with one element, 0, that has a handle. */
  public static class OfPriority extends Specification {
    /** No other element is even, so the value stands for the handle. */
    private int tracked = 0;

    public OfPriority() {
      list.add(tracked);
    }

    @Override
    public boolean offer(int element) {
      boolean accepted = super.offer(2 * element + 1);
      Collections.sort(list);
      return accepted;
    }

    public Integer addEvicting(int element) {
      checkOpen();
      list.add(2 * element + 1);
      Collections.sort(list);
      return list.size() > capacity ? pollLast() : null;
    }

    public boolean updateByHandle(int element) {
      boolean queued = list.contains(tracked);
      if (queued) {
        list.set(list.indexOf(tracked), 2 * element);
        Collections.sort(list);
        tracked = 2 * element;
      }
      return queued;
    }

    public boolean removeByHandle() {
      return remove(tracked);
    }
  }

  /** A queue whose elements vanish at the second tick after they came. */
  public static class OfExpiring extends Specification {
    private int sinceLastTick;

    @Override
    public boolean offer(int element) {
      boolean accepted = super.offer(element);
      sinceLastTick += accepted ? 1 : 0;
      return accepted;
    }

    public void tick() {
      list.subList(0, Math.max(0, list.size() - sinceLastTick)).clear();
      sinceLastTick = 0;
    }
  }

  /** An evicting queue in which an element weighs its own value. No element alone is too heavy. */
  public static class OfWeighted extends Specification {
    @Override
    public boolean offer(int element) {
      list.add(element);
      while (list.size() > capacity || weight() > Operations.OfWeighted.MAX_WEIGHT) {
        poll();
      }
      return true;
    }

    public long weight() {
      return list.stream().mapToLong(Integer::longValue).sum();
    }
  }

  /**
   * The list has the elements in order of arrival, and {@code round} the keys in order of their
   * turns.
   */
  public static class OfFair extends Specification {
    private final List<Integer> round = new ArrayList<>();

    @Override
    public boolean offer(int element) {
      if (list.size() > capacity || ofKey(element % 2).size() == capacity) {
        return false;
      }
      if (!round.contains(element % 2)) {
        round.add(element % 2);
      }
      return list.add(element);
    }

    @Override
    public Integer peek() {
      return round.isEmpty() ? null : ofKey(round.get(0)).get(0);
    }

    @Override
    public Integer poll() {
      Integer next = peek();
      if (next != null) {
        Collections.rotate(round, -1);
        remove(next);
      }
      return next;
    }

    @Override
    public boolean remove(int element) {
      boolean found = super.remove(element);
      round.removeIf(key -> ofKey(key).isEmpty());
      return found;
    }

    private List<Integer> ofKey(int key) {
      return list.stream().filter(element -> element % 2 == key).toList();
    }
  }

  /** See {@link Operations.OfMerging}. */
  public static class OfMerging extends Specification {
    @Override
    public boolean offer(int element) {
      boolean queued = list.stream().anyMatch(older -> older % 10 == element);
      list.replaceAll(older -> older % 10 == element ? older + 10 : older);
      return queued || super.offer(element);
    }
  }
}
