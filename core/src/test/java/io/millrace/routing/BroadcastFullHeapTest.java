package io.millrace.routing;

import static io.millrace.routing.BroadcastTest.drain;
import static io.millrace.routing.BroadcastTest.numbers;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.routing.Broadcast.Subscription;
import io.millrace.testing.FullHeap;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A call that runs out of memory, at any of its allocations, loses nothing and breaks nothing. */
@Tag("slow")
public class BroadcastFullHeapTest {
  @Test
  void everyCallSurvives() throws Exception {
    assertThat(FullHeap.fork(BroadcastFullHeapTest.class)).containsExactly("whole");
  }

  public static void main(String[] args) throws Exception {
    readingWakingAndLeavingNeedNoMemoryEvenTheFirstTime();
    int failures = 0;
    // The JVM now and then frees a little by itself, so no one scene is sure to run out.
    for (int spareBytes : new int[] {0, 20, 50, 150, 300, 700}) {
      failures += new Scene().countFailures(spareBytes);
    }
    assertThat(failures).as("calls that ran out of memory").isGreaterThan(4);
    System.out.println("whole");
  }

  private static void readingWakingAndLeavingNeedNoMemoryEvenTheFirstTime() throws Exception {
    Broadcast<Integer> broadcast = Broadcast.withCapacity(4);
    Subscription<Integer> slow = broadcast.subscribe();
    Subscription<Integer> evicting = broadcast.subscribeEvicting();
    for (int i = 0; i < 5; i++) { // Into a second chunk, which has room for the inserts below.
      broadcast.offer(i);
      slow.poll();
    }
    Subscription<Integer> awaited = broadcast.subscribe();
    Integer[] got = new Integer[3];
    List<Integer> roomy = new ArrayList<>(20);
    Thread reader =
        new Thread(
            () -> {
              try {
                got[0] = awaited.take();
              } catch (InterruptedException unexpected) {
                throw new AssertionError(unexpected);
              }
            });
    reader.setDaemon(true);
    reader.start();
    while (reader.getState() != Thread.State.WAITING) {
      LockSupport.parkNanos(100_000);
    }
    FullHeap.fill(0);
    broadcast.put(5);
    reader.join();
    got[1] = slow.take();
    got[2] = evicting.poll();
    evicting.drainTo(roomy, 9);
    slow.close();
    broadcast.close();
    FullHeap.release();
    assertThat(got).containsExactly(5, 5, 2);
    assertThat(roomy).containsExactly(3, 4, 5);
    assertThat(broadcast.subscribers()).isEqualTo(2);
  }

  /** A log that is at the end of a chunk, with two elements unread, and what each call said. */
  private static final class Scene {
    private static final int CAPACITY = 64;
    private static final int CALLS = 4;

    final Broadcast<Integer> broadcast = Broadcast.withCapacity(CAPACITY);
    final Subscription<Integer> subscription = broadcast.subscribe();
    final List<Integer> got = new ArrayList<>();
    final Subscription<Integer> quiet = Broadcast.<Integer>withCapacity(1).subscribe();
    Subscription<Integer> newcomer;
    boolean inserted;

    int countFailures(int spareBytes) throws InterruptedException {
      numbers(0, CAPACITY).forEach(broadcast::offer);
      subscription.drainTo(new ArrayList<>(), CAPACITY - 2);
      int failures = 0;
      for (int call = 0; call < CALLS; call++) {
        FullHeap.fill(spareBytes);
        try {
          make(call);
        } catch (OutOfMemoryError expected) {
          failures++;
        }
        FullHeap.release();
      }
      check();
      return failures;
    }

    private void make(int call) throws InterruptedException {
      switch (call) {
        case 0 -> inserted = broadcast.offer(CAPACITY);
        case 1 -> subscription.takeBatch(got, 9);
        case 2 -> newcomer = broadcast.subscribe();
        default -> quiet.poll(200, MICROSECONDS);
      }
    }

    private void check() {
      got.addAll(drain(subscription));
      assertThat(got).isEqualTo(numbers(CAPACITY - 2, inserted ? CAPACITY + 1 : CAPACITY));
      assertThat(broadcast.subscribers()).isEqualTo(newcomer == null ? 1 : 2);
      if (newcomer != null) {
        newcomer.close();
      }
      for (int i = 0; i < 3 * CAPACITY; i++) { // No half-made subscription holds producers back.
        assertThat(broadcast.offer(i) && subscription.poll() == i).isTrue();
      }
    }
  }
}
