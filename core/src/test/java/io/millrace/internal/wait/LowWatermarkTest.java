package io.millrace.internal.wait;

import static io.millrace.testing.Threads.awaitUntil;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.internal.util.Checks;
import io.millrace.ring.WaitStrategy;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Stands in for the producers of a ring of 64, whose free slots the test sets. */
class LowWatermarkTest extends IdleSide {
  private final WaitQueue waitQueue = new WaitQueue(false);
  private final WaitLoop<Object> waitLoop = new WaitLoop<>(this, waitQueue, WaitStrategy.PARK);
  private final LowWatermark watermark =
      LowWatermark.of(this, waitQueue, 64, WaitStrategy.ADAPTIVE);
  private final List<Boolean> worthWaking = new ArrayList<>();
  private volatile int free;
  private Runnable beforeParking = () -> {};

  @Test
  void afterAShortWaitAProducerAsksForHalfTheRingButGetsInWithLess() {
    beforeParking =
        () -> {
          for (int slots : new int[] {32, 31, 1}) {
            free = slots;
            worthWaking.add(watermark.isReady());
          }
        };
    // On a busy machine even a wait that finds room at once may be long, so try until one is short.
    awaitUntil(
        () -> {
          free = 1;
          insert(Checks.FOREVER);
          free = 0;
          insert(MILLISECONDS.toNanos(20));
          return !worthWaking.isEmpty();
        });
    assertThat(worthWaking).containsExactly(true, false, false);
    assertThat(watermark.isReady()).isTrue();
  }

  @Test
  void afterALongWaitAProducerIsWokenForOneSlot() {
    assertThat(insert(MILLISECONDS.toNanos(1))).isNull();
    beforeParking = () -> worthWaking.add(watermark.isReady());
    assertThat(insert(MILLISECONDS.toNanos(1))).isNull();
    assertThat(worthWaking).isEmpty();
  }

  private Object insert(long nanos) {
    try {
      return watermark.await(waitLoop, "element", nanos);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Only the wait for the watermark asks this. The action runs once. */
  @Override
  public long available() {
    Runnable action = beforeParking;
    beforeParking = () -> {};
    action.run();
    return free;
  }

  @Override
  public boolean mayProceed() {
    return free > 0;
  }

  @Override
  public Object attempt(Object element) {
    return element;
  }
}
