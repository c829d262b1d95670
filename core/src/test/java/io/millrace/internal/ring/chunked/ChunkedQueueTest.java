package io.millrace.internal.ring.chunked;

import static io.millrace.testing.Threads.awaitCollected;
import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.inBackground;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.millrace.ring.RingQueue;
import io.millrace.ring.Rings;
import io.millrace.testing.Background;
import io.millrace.testing.QueueModel;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphLayout;

class ChunkedQueueTest {
  private static final int MANY = 100_000;
  private static final Integer TOKEN = 1;

  private ChunkedQueue<Integer> chunks;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 8})
  void everyCallWorksAcrossEveryBoundary(int chunkLength) {
    for (int capacity : new int[] {1, 2, 5, 40}) {
      QueueModel.check(queue(capacity, chunkLength), 31L * capacity + chunkLength, 2_000);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void closesAtAndBesideABoundary(int size) {
    RingQueue<Integer> queue = queue(9, 2);
    queue.addAll(Collections.nCopies(size, TOKEN));
    queue.close();
    assertThat(List.of(queue.isClosed(), !queue.offer(2))).containsOnly(true);
    assertThat(queue.offerAll(List.of(2, 3))).isZero();
    assertThat(queue.drainTo(new ArrayList<>())).isEqualTo(size);
    assertThat(List.of(queue.isClosed(), queue.isEmpty(), !queue.offer(2))).containsOnly(true);
    assertThat(queue.stats().enqueued()).isEqualTo(size);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 256})
  void hintsThatStepBackChangeNoAnswer(int chunkLength) {
    RingQueue<Integer> queue = queue(3, chunkLength);
    for (int next = 0; next < 600; next += 3) {
      for (int i = 0; i < 4; i++) {
        assertThat(withStaleHints(queue).offer(next + i)).isEqualTo(i < 3);
      }
      assertThat(withStaleHints(queue).size()).isEqualTo(3);
      assertThat(withStaleHints(queue).peek()).isEqualTo(next);
      assertThat(withStaleHints(queue).poll()).isEqualTo(next);
      assertThat(withStaleHints(queue).remove(next + 2)).isTrue();
      assertThat(withStaleHints(queue).drainTo(new ArrayList<>())).isEqualTo(1);
      assertThat(withStaleHints(queue).isEmpty()).isTrue();
    }
  }

  @Test
  void aProducerWhoseChunkWasUnlinkedStartsAgainFromTheHead() {
    RingQueue<Integer> queue = queue(9, 1);
    Chunk dead = ((ChunkCursor) chunks.tail()).chunk();
    queue.add(1);
    dead.extend(); // By a producer that then lost its CPU.
    assertThat(queue.poll()).isEqualTo(1);
    assertThat(queue.poll()).isNull();
    assertThat(dead.next()).isSameAs(dead);
    queue.add(2);
    assertThat(queue).containsExactly(2);
  }

  @Test
  void memoryFollowsTheSize() {
    RingQueue<Integer> queue = RingQueue.lockFree(Integer.MAX_VALUE);
    assertThat(footprint(queue)).isLessThan(4096);
    List<Runnable> emptyings =
        List.of(
            queue::clear, () -> queue.drainTo(new ArrayList<>()), () -> queue.removeIf(x -> true));
    for (Runnable emptying : emptyings) {
      queue.addAll(Collections.nCopies(MANY, TOKEN));
      assertThat(footprint(queue)).isBetween(4L * MANY, 6L * MANY);
      emptying.run();
      assertThat(footprint(queue)).isLessThan(4096);
    }
  }

  @Test
  void passingAnElementAllocatesUnderSixBytes() throws Exception {
    RingQueue<Integer> queue = RingQueue.lockFree(1024);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < 10 * MANY; i++) {
      queue.put(TOKEN);
      queue.take();
    }
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(60L * MANY);
  }

  @Test
  void removalsBehindAnElementThatStaysPinNoChunks() {
    RingQueue<Integer> queue = RingQueue.lockFree(10);
    queue.add(0);
    for (int i = 0; i < MANY; i++) {
      queue.add(TOKEN);
      queue.remove(TOKEN);
    }
    assertThat(queue).containsExactly(0);
    assertThat(footprint(queue)).isLessThan(4096 + 1100);
  }

  @Test
  void neitherAKeptIteratorNorAParkedThreadPinsAChunk() {
    RingQueue<Integer> queue = queue(MANY, 4);
    WeakReference<Chunk> first = new WeakReference<>(((ChunkCursor) chunks.head()).chunk());
    queue.add(TOKEN);
    Iterator<Integer> kept = queue.iterator();
    queue.clear();
    Background<Integer> consumer = inBackground(queue::take);
    awaitUntil(consumer::isParked);
    for (int i = 0; i < 100; i++) { // Past the contract layer, which would wake the consumer.
      chunks.tryOffer(TOKEN);
      chunks.tryPoll();
    }
    awaitCollected(first);
    assertThat(kept.next()).isEqualTo(TOKEN);
    queue.add(2);
    assertThat(consumer.result()).isEqualTo(2);
  }

  private RingQueue<Integer> queue(int capacity, int chunkLength) {
    chunks = new ChunkedQueue<>(capacity, chunkLength, 0, () -> {});
    return Rings.over(chunks);
  }

  /** As if two threads that lost their CPUs in the first lap had now stored their hints. */
  private RingQueue<Integer> withStaleHints(RingQueue<Integer> queue) {
    chunks.head().setRelease(0);
    chunks.tail().setRelease(0);
    return queue;
  }

  /** Leaves out the constants that all queues share, and what is only weakly reachable. */
  private static long footprint(RingQueue<Integer> queue) {
    System.gc();
    Object other = RingQueue.lockFree(1);
    return GraphLayout.parseInstance(other, queue, TOKEN).totalSize()
        - GraphLayout.parseInstance(other, TOKEN).totalSize();
  }
}
