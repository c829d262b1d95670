package io.millrace.internal.pipeline.stages.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.internal.pipeline.run.FailureReport;
import io.millrace.internal.pipeline.run.Run;
import io.millrace.testing.FullHeap;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class InFlightLimitTest {
  @Test
  void onAFullHeapAWaitForAPlaceEndsOnAReleaseAndOnAnInterrupt() throws Exception {
    assertThat(FullHeap.fork(WaitingForAPlace.class)).containsExactly("admitted 3, then stopped");
  }

  static final class WaitingForAPlace {
    private static final Run run =
        new Run(
            List.of("sink"), Thread::new, () -> new FailureReport(new RuntimeException(), null));
    private static final InFlightLimit inFlight = new InFlightLimit(run.stage(0), 1, 1);
    private static final InFlightLimit.Entrance entrance = max -> max;
    private static volatile int admitted;

    public static void main(String[] args) throws Exception {
      Thread reader = Thread.currentThread();
      Thread worker = new Thread(() -> releaseTwiceThenInterrupt(reader));
      reader.interrupt(); // The first call of anything may take memory.
      Thread.interrupted();
      worker.setDaemon(true);
      worker.start();
      admitted = inFlight.admit(entrance);
      admitted = 1 + inFlight.admit(entrance);
      FullHeap.fill(0);
      try {
        admitted = 2 + inFlight.admit(entrance);
        FullHeap.fill(0); // The JVM may have freed some of its own memory meanwhile.
        inFlight.admit(entrance);
      } catch (InterruptedException | OutOfMemoryError stopped) {
        FullHeap.release();
        System.out.println("admitted " + admitted + ", then stopped");
      }
    }

    private static void releaseTwiceThenInterrupt(Thread reader) {
      for (int round = 1; round <= 3; round++) {
        do {
          Thread.yield();
        } while (admitted < round || reader.getState() != Thread.State.WAITING);
        if (round < 3) {
          inFlight.release();
        }
      }
      reader.interrupt();
    }
  }
}
