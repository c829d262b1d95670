package io.millrace.stress.lessons;

import static org.junit.jupiter.api.Assertions.assertThrows;

import io.millrace.examples.learning.LamportRing;
import io.millrace.examples.learning.OnceQueue;
import io.millrace.examples.learning.PolledQueue;
import io.millrace.examples.learning.StampedRing;
import java.util.List;
import org.jetbrains.lincheck.LincheckAssertionError;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Runs only in the profile {@code stress}, so that a reader who mends an exercise can still build.
 */
@Tag("stress")
class LessonsLincheckTest {
  @Test
  void theTinyQueuesAreLinearizable() {
    Trial.ONE_PRODUCER_ONE_CONSUMER.check(() -> new LamportRing<>(1), 1);
    for (Trial trial : List.of(Trial.ANY_THREADS, Trial.ONE_PRODUCER_TWO_CONSUMERS)) {
      trial.check(() -> new StampedRing<>(1), 1);
      trial.check(OnceQueue::new, Integer.MAX_VALUE);
    }
  }

  @Test
  void eachExerciseFailsAsItStands() {
    Exercises exercises = new Exercises();
    assertThrows(LincheckAssertionError.class, exercises::mailbox);
    assertThrows(LincheckAssertionError.class, exercises::hastyRing);
    assertThrows(LincheckAssertionError.class, exercises::wrappingRing);
  }

  @Test
  void aLockIsNoAnswer() {
    Trial.ANY_THREADS.check(LockedMailbox::new, 1);
    assertThrows(
        LincheckAssertionError.class,
        () -> Trial.ANY_THREADS.checkWithoutALock(LockedMailbox::new));
  }

  @Test
  void eachSolutionPasses() {
    Trial.ANY_THREADS.checkWithoutALock(Solutions.Mailbox::new);
    Trial.ONE_PRODUCER_ONE_CONSUMER.checkWithoutALock(Solutions.HastyRing::new);
    Trial.ONE_PRODUCER_TWO_CONSUMERS.checkWithoutALock(Solutions.WrappingRing::new);
    Trial.A_LONGER_LAP.checkWithoutALock(Solutions.WrappingRing::new);
  }

  private static final class LockedMailbox implements PolledQueue<Integer> {
    private final PolledQueue<Integer> mailbox = new Solutions.Mailbox<>();

    @Override
    public synchronized boolean offer(Integer element) {
      return mailbox.offer(element);
    }

    @Override
    public synchronized Integer poll() {
      return mailbox.poll();
    }
  }
}
