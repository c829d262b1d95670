package io.millrace.locking;

import static io.millrace.testing.Threads.inBackground;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The deque against a plain list that follows the rules of Python's {@code deque(maxlen=n)}. */
class DequeModelTest {
  private final List<Integer> model = new ArrayList<>();
  private final List<Integer> modelDropped = new ArrayList<>();
  private final List<Integer> dropped = new ArrayList<>();
  private int maxlen;
  private BoundedDeque<Integer> deque;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 8, 9, 40})
  void randomCallsGiveTheSameDeque(int capacity) {
    maxlen = capacity;
    deque = BoundedDeque.evicting(capacity, dropped::add);
    Random random = new Random(capacity);
    for (int step = 0; step < 5_000; step++) {
      int value = random.nextInt(6);
      if (model.isEmpty() || random.nextBoolean()) {
        insertOrResize(random, value, capacity);
      } else {
        readOrRemove(random, value, random.nextInt(model.size()));
      }
      assertEquals(model, List.copyOf(deque), "step " + step);
      assertEquals(modelDropped, dropped, "step " + step);
      modelDropped.clear();
      dropped.clear();
    }
    assertEquals(model.size(), inBackground(deque::size).result(), "the lock was released");
  }

  private void insertOrResize(Random random, int value, int capacity) {
    switch (random.nextInt(8)) {
      case 0, 1 -> assertEquals(append(value), deque.addLastEvicting(value));
      case 2, 3 -> {
        model.add(0, value);
        assertEquals(dropIfOver(model.size() - 1), deque.addFirstEvicting(value));
      }
      case 4 -> {
        List<Integer> more = random.ints(random.nextInt(capacity + 3), 0, 6).boxed().toList();
        more.forEach(this::append);
        assertEquals(more.size(), deque.offerAll(more));
      }
      case 5 -> {
        maxlen = 1 + random.nextInt(2 * capacity);
        while (model.size() > maxlen) {
          dropIfOver(0);
        }
        deque.setCapacity(maxlen);
      }
      default -> insert(random.nextInt(model.size() + 1), value);
    }
  }

  private void readOrRemove(Random random, Integer value, int index) {
    switch (random.nextInt(11)) {
      case 0 -> assertEquals(model.remove(0), deque.pollFirst());
      case 1 -> assertEquals(model.remove(model.size() - 1), deque.pollLast());
      case 2 -> assertEquals(model.remove(index), deque.removeAt(index));
      case 3 -> assertEquals(model.set(index, value), deque.set(index, value));
      case 4 -> assertEquals(model.get(index), deque.get(index));
      case 5 -> assertEquals(model.get(model.size() - 1 - index), deque.getFromLast(index));
      case 6 -> assertEquals(model.indexOf(value), deque.indexOf(value));
      case 7 -> {
        int distance = random.nextBoolean() ? random.nextInt() : random.nextInt(-3, 4);
        Collections.rotate(model, distance);
        deque.rotate(distance);
      }
      case 8 -> {
        Collections.reverse(model);
        deque.reverse();
      }
      case 9 -> {
        int last = model.lastIndexOf(value);
        assertEquals(last >= 0 && model.remove(last) != null, deque.removeLastOccurrence(value));
      }
      default -> assertEquals(model.removeIf(value::equals), deque.removeIf(value::equals));
    }
  }

  private void insert(int index, int value) {
    if (model.size() == maxlen) {
      assertThrows(IllegalStateException.class, () -> deque.insert(index, value));
    } else {
      model.add(index, value);
      deque.insert(index, value);
    }
  }

  private Integer append(int value) {
    model.add(value);
    return dropIfOver(0);
  }

  private Integer dropIfOver(int index) {
    if (model.size() <= maxlen) {
      return null;
    }
    Integer victim = model.remove(index);
    modelDropped.add(victim);
    return victim;
  }
}
