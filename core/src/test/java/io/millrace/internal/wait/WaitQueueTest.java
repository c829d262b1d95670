package io.millrace.internal.wait;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.runInBackground;
import static java.lang.Thread.State.WAITING;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.ThreadLine.Place;
import io.millrace.testing.Background;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

/** Parks threads on a side whose waker is alone, and has that waker miss them. */
class WaitQueueTest extends IdleSide {
  /** One before it parks, and one more in case the park ends for no reason. A watch takes four. */
  private static final int MOST_LOOKS_WITHOUT_WATCH = 2;

  private final WaitQueue sleepers = new WaitQueue(true);
  private final Semaphore elements = new Semaphore(0);
  private final Map<Thread, Integer> looks = new ConcurrentHashMap<>();

  /** Just after such a thread's next look an element lands, and nobody is woken. */
  private final Set<Thread> missed = ConcurrentHashMap.newKeySet();

  @Test
  void theWatchDiesAwayAndAWakeUpStillArrives() {
    Background<Object> waiter = idleWaiter();
    assertThat(looks.get(waiter.thread())).isLessThan(8);
    insert();
    waiter.result();
  }

  @Test
  void aWaiterWhomTheWakerMissedWakesItself() {
    runInBackground(
            () -> {
              missed.add(Thread.currentThread());
              take();
            })
        .result();
    assertThat(missed).isEmpty();
  }

  @Test
  void onlyTheFirstInLineKeepsWatchAndTheNextTakesOver() {
    Background<Object> first = idleWaiter();
    Background<Object> second = idleWaiter();
    assertThat(looks.get(second.thread())).isLessThanOrEqualTo(MOST_LOOKS_WITHOUT_WATCH);
    missed.add(second.thread());
    first.interrupt();
    second.result();
  }

  @Test
  void aWatchThatHasEndedStartsAgainWhenALeavingWaiterClearsTheFlag() {
    Background<Object> first = idleWaiter();
    Background<Object> second = idleWaiter();
    missed.add(first.thread());
    second.interrupt();
    first.result();
    assertThat(missed).isEmpty();
  }

  @Test
  void nobodyKeepsWatchOnceTheWakerKnowsOfSleepers() {
    Background<Object> first = idleWaiter();
    insert();
    first.result();
    Background<Object> second = idleWaiter();
    assertThat(looks.get(second.thread())).isLessThanOrEqualTo(MOST_LOOKS_WITHOUT_WATCH);
    insert();
    second.result();
  }

  /** A single producer's last insert can hide the end from a latecomer, and then go to another. */
  @Test
  void nobodyParksAfterAClose() {
    WaitQueue closed = new WaitQueue(false);
    closed.wakeAll();
    runInBackground(() -> closed.park(this, closed.join(), Checks.FOREVER)).result();
    assertThat(looks).hasSize(1);
  }

  private Background<Object> idleWaiter() {
    Background<Object> waiter = runInBackground(this::take);
    awaitUntil(() -> looks.containsKey(waiter.thread()) && waiter.thread().getState() == WAITING);
    return waiter;
  }

  private void take() throws InterruptedException {
    Place place = sleepers.join();
    try {
      while (!elements.tryAcquire()) {
        Checks.notInterrupted();
        sleepers.park(this, place, Checks.FOREVER);
      }
    } finally {
      sleepers.leave(this, place);
    }
  }

  private void insert() {
    elements.release();
    sleepers.wake();
  }

  @Override
  public boolean mayProceed() {
    boolean found = elements.availablePermits() > 0;
    if (missed.remove(Thread.currentThread())) {
      elements.release();
    }
    looks.merge(Thread.currentThread(), 1, Integer::sum);
    return found;
  }
}
