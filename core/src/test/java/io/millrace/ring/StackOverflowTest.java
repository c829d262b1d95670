package io.millrace.ring;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.inBackground;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.internal.ring.chunked.ChunkedQueue;
import io.millrace.testing.Background;
import io.millrace.testing.FullHeap;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs out of stack at every depth inside {@code lockFree}'s offer and poll: a call is made from
 * the deepest frame, and again from each frame on the way back up. In a JVM of its own, so that it
 * can also run in the interpreter, where every method has a frame to overflow in.
 */
@Tag("slow")
public class StackOverflowTest {
  private static final int FRAMES = 150;
  private static final Integer[] NUMBERS = new Integer[FRAMES];

  private static int calls;
  private static int overflows;

  @ParameterizedTest
  @ValueSource(strings = {"-Xint", "-Xmixed"})
  void lockFreeSurvives(String mode) throws Exception {
    assertThat(FullHeap.fork(List.of(mode), StackOverflowTest.class)).containsExactly("whole");
  }

  public static void main(String[] args) throws Exception {
    for (int i = 0; i < FRAMES; i++) {
      NUMBERS[i] = i;
    }
    for (int chunkLength : new int[] {1, 2, 256}) {
      for (int offset = 0; offset < 8; offset++) {
        RingQueue<Integer> queue = Rings.over(new ChunkedQueue<>(FRAMES, chunkLength, 0, () -> {}));
        offersAreWholeOrAbsent(queue, offset);
        pollsTakeEachOnceAtMost(queue, offset);
        aLaterOfferStillWakesAParkedConsumer(queue, offset);
      }
    }
    System.out.println("whole");
  }

  private static void offersAreWholeOrAbsent(RingQueue<Integer> queue, int offset)
      throws Exception {
    assertWorks(queue);
    boolean[] accepted = new boolean[FRAMES];
    atEveryDepth(offset, () -> accepted[calls] = queue.offer(NUMBERS[calls]));
    List<Integer> queued = new ArrayList<>();
    assertThat(queue.size()).isEqualTo(queue.drainTo(queued));
    assertThat(queued).isSorted().doesNotHaveDuplicates();
    assertThat(NUMBERS).filteredOn(number -> accepted[number]).isNotEmpty().isSubsetOf(queued);
    assertWorks(queue);
  }

  private static void pollsTakeEachOnceAtMost(RingQueue<Integer> queue, int offset)
      throws Exception {
    queue.addAll(List.of(NUMBERS));
    Integer[] polled = new Integer[FRAMES];
    atEveryDepth(offset, () -> polled[calls] = queue.poll());
    List<Integer> all = new ArrayList<>();
    for (Integer number : polled) {
      if (number != null) {
        all.add(number);
      }
    }
    queue.drainTo(all);
    assertThat(all)
        .isSorted()
        .doesNotHaveDuplicates()
        .hasSizeGreaterThanOrEqualTo(FRAMES - overflows);
    assertWorks(queue);
  }

  private static void aLaterOfferStillWakesAParkedConsumer(RingQueue<Integer> queue, int offset)
      throws Exception {
    Background<Integer> consumer = inBackground(queue::take);
    awaitUntil(consumer::isParked);
    atEveryDepth(offset, () -> queue.offer(NUMBERS[0]));
    assertThat(consumer.result()).isZero();
    queue.clear();
  }

  private static void assertWorks(RingQueue<Integer> queue) {
    assertThat(queue.offerAll(List.of(NUMBERS))).isEqualTo(FRAMES);
    assertThat(queue.offer(0)).isFalse();
    for (Integer number : NUMBERS) {
      assertThat(queue.poll()).isEqualTo(number);
    }
    assertThat(queue.poll()).isNull();
  }

  private static void atEveryDepth(int offset, Runnable call) throws Exception {
    calls = 0;
    overflows = 0;
    FutureTask<Object> task = new FutureTask<>(() -> shift(offset, 0, call), "done");
    new Thread(null, task, "deep", 256 * 1024).start();
    task.get();
    assertThat(overflows).as("calls that overflowed").isBetween(1, FRAMES - 1);
  }

  /** Its frame has another size than that of descend, so each offset overflows at new points. */
  private static void shift(int offset, long filler, Runnable call) {
    if (offset > 0) {
      shift(offset - 1, filler + 1, call);
    } else {
      descend(call);
    }
  }

  @SuppressWarnings("InfiniteRecursion")
  private static void descend(Runnable call) {
    try {
      descend(call);
    } catch (StackOverflowError bottom) {
      // The way back up starts here.
    }
    if (calls < FRAMES) {
      try {
        call.run();
      } catch (StackOverflowError inside) {
        overflows++;
      }
      calls++;
    }
  }
}
