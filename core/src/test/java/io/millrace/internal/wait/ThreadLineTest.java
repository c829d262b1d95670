package io.millrace.internal.wait;

import static io.millrace.testing.Threads.awaitCollected;
import static io.millrace.testing.Threads.awaitUntil;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.internal.wait.ThreadLine.Place;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class ThreadLineTest {
  private final ThreadLine line = new ThreadLine();

  /** A young collection takes every old object for alive, as this test holds one place. */
  @Test
  void aPlaceThatWasLeftKeepsNoOtherAlive() {
    Reference<Place> before = new WeakReference<>(line.join());
    Place old = line.join();
    Reference<Place> after = new WeakReference<>(line.join());
    line.leave(old);
    line.leave(before.get());
    line.leave(after.get());
    awaitCollected(before);
    awaitCollected(after);
    assertThat(line.isFirst(old)).isFalse();
  }

  /** If each of many consumers closes the queue as it ends, a walk for each would be quadratic. */
  @Test
  void theWholeLineIsUnparkedOnlyOnce() {
    line.join();
    line.unparkAll();
    LockSupport.park();
    long nanos = MILLISECONDS.toNanos(50);
    awaitUntil( // A park may end early for no reason, but one with a permit always does.
        () -> {
          line.unparkAll();
          long start = System.nanoTime();
          LockSupport.parkNanos(nanos);
          return System.nanoTime() - start >= nanos;
        });
  }
}
