package io.millrace.locking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Makes the same seeded random calls on a queue with keys and on a LinkedHashMap of lists. */
@ParameterizedClass
@ValueSource(booleans = {false, true})
class KeyedModelTest {
  private static final int KEYS = 6;

  private final boolean merging;
  private final Map<Integer, List<Integer>> model = new LinkedHashMap<>();
  private LockingQueue<Integer> queue;
  private int perKey;
  private long merges;

  KeyedModelTest(boolean merging) {
    this.merging = merging;
  }

  @Test
  void theyAgree() {
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed);
      int capacity = 1 + random.nextInt(10);
      perKey = 1 + random.nextInt(4);
      merges = 0;
      model.clear();
      queue =
          merging
              ? MergingQueue.byKey(
                  capacity, element -> new int[] {element % KEYS}, KeyedModelTest::merge)
              : FairQueue.byKey(capacity, perKey, element -> element % KEYS);
      for (int step = 0; step < 400; step++) {
        makeCall(random);
        assertThat(List.copyOf(queue)).as("seed %d, step %d", seed, step).isEqualTo(servingOrder());
        assertThat(queue.stats().evicted()).isEqualTo(merges);
      }
    }
  }

  private void makeCall(Random random) {
    int value = random.nextInt(100);
    List<Integer> order = servingOrder();
    switch (random.nextInt(14)) {
      case 0, 1, 2 -> assertThat(queue.poll()).isEqualTo(poll());
      case 3 -> {
        Integer victim = order.isEmpty() ? value : order.get(value % order.size());
        assertThat(queue.remove(victim)).isEqualTo(remove(victim));
      }
      case 4 -> {
        queue.removeIf(element -> element % 5 == value % 5);
        order.stream().filter(element -> element % 5 == value % 5).forEach(this::remove);
      }
      case 5 -> {
        List<Integer> batch = random.ints(random.nextInt(6), 0, 100).boxed().toList();
        assertThat(queue.offerAll(batch))
            .isEqualTo(batch.stream().takeWhile(this::offer).toList().size());
      }
      case 6 -> { // The destination takes one element and refuses the second.
        BlockingQueue<Integer> holdsOne = new LinkedBlockingQueue<>(1);
        assertThat(catchThrowable(() -> queue.drainTo(holdsOne)) != null)
            .isEqualTo(order.size() > 1);
        assertThat(holdsOne.poll()).isEqualTo(poll());
      }
      case 7 -> {
        for (Iterator<Integer> each = queue.iterator(); each.hasNext(); ) {
          Integer element = each.next();
          if (element % 4 == value % 4) {
            each.remove();
            remove(element);
          }
        }
      }
      case 8 -> queue.setCapacity(1 + value % 10);
      case 9 -> {
        CompletableFuture<Void> room = queue.whenRoomFor(value, Runnable::run);
        assertThat(room.isDone()).isEqualTo(queue.offer(value)).isEqualTo(offer(value));
        room.cancel(false);
      }
      default -> assertThat(queue.offer(value)).isEqualTo(offer(value));
    }
    if (queue instanceof FairQueue<Integer> fair) {
      assertThat(fair.sizeOf(value % KEYS))
          .isEqualTo(model.getOrDefault(value % KEYS, List.of()).size());
    }
  }

  /** It keeps the key, and depends on the order of its arguments. */
  private static int merge(int older, int newer) {
    return (older / KEYS * 2 + newer / KEYS) % 1_000 * KEYS + newer % KEYS;
  }

  private boolean offer(int element) {
    List<Integer> ofKey = model.getOrDefault(element % KEYS, new ArrayList<>());
    if (merging && !ofKey.isEmpty()) {
      ofKey.set(0, merge(ofKey.get(0), element));
      merges++;
      return true;
    }
    if (ofKey.size() >= perKey || servingOrder().size() >= queue.capacity()) {
      return false;
    }
    ofKey.add(element);
    model.put(element % KEYS, ofKey);
    return true;
  }

  private Integer poll() {
    if (model.isEmpty()) {
      return null;
    }
    Integer key = model.keySet().iterator().next();
    List<Integer> ofKey = model.remove(key);
    Integer element = ofKey.remove(0);
    if (!ofKey.isEmpty()) {
      model.put(key, ofKey);
    }
    return element;
  }

  private boolean remove(Integer element) {
    boolean found = model.getOrDefault(element % KEYS, new ArrayList<>()).remove(element);
    model.values().removeIf(List::isEmpty);
    return found;
  }

  private List<Integer> servingOrder() {
    List<Integer> order = new ArrayList<>();
    for (int round = 0; round < perKey; round++) {
      for (List<Integer> ofKey : model.values()) {
        if (round < ofKey.size()) {
          order.add(ofKey.get(round));
        }
      }
    }
    return order;
  }
}
