package io.millrace.internal.wait;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.runInBackground;
import static java.lang.Thread.State.WAITING;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.internal.util.Checks;
import io.millrace.internal.util.IntrusiveList;
import io.millrace.testing.Background;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Parks threads on a side whose waker is alone, and has that waker miss them. */
class WaitQueueTest extends IdleSide {
  /**
   * One before it parks, and one more in case the park ends for no reason. Timed rechecks take
   * four.
   */
  private static final int MOST_LOOKS_WITHOUT_RECHECKS = 2;

  private final WaitQueue waitQueue = new WaitQueue(true);
  private final Semaphore elements = new Semaphore(0);
  private final Map<Thread, Integer> looks = new ConcurrentHashMap<>();

  /** Just after such a thread's next look an element lands, and nobody is woken. */
  private final Set<Thread> missed = ConcurrentHashMap.newKeySet();

  @Test
  void theRechecksEndAndAWakeUpStillArrives() {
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
  void onlyTheFirstInLineRechecksAndTheNextTakesOver() {
    Background<Object> first = idleWaiter();
    Background<Object> second = idleWaiter();
    assertThat(looks.get(second.thread())).isLessThanOrEqualTo(MOST_LOOKS_WITHOUT_RECHECKS);
    missed.add(second.thread());
    first.interrupt();
    second.result();
  }

  @Test
  void rechecksThatHaveEndedStartAgainWhenALeavingWaiterClearsTheFlag() {
    Background<Object> first = idleWaiter();
    Background<Object> second = idleWaiter();
    missed.add(first.thread());
    second.interrupt();
    first.result();
    assertThat(missed).isEmpty();
  }

  @Test
  void nobodyRechecksOnceTheWakerKnowsOfWaiters() {
    Background<Object> first = idleWaiter();
    insert();
    first.result();
    Background<Object> second = idleWaiter();
    assertThat(looks.get(second.thread())).isLessThanOrEqualTo(MOST_LOOKS_WITHOUT_RECHECKS);
    insert();
    second.result();
  }

  private Background<Object> idleWaiter() {
    Background<Object> waiter = runInBackground(this::take);
    awaitUntil(() -> looks.containsKey(waiter.thread()) && waiter.thread().getState() == WAITING);
    return waiter;
  }

  private void take() throws InterruptedException {
    Waiter waiter = new Waiter();
    waitQueue.add(waiter);
    try {
      while (!elements.tryAcquire()) {
        Checks.notInterrupted();
        long nanos = waitQueue.prepareToPark(waiter);
        waitQueue.park(waiter, isReady() ? 0 : nanos);
      }
    } finally {
      waitQueue.remove(waiter, this);
    }
  }

  private void insert() {
    elements.release();
    waitQueue.wake();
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

  @Test
  void observersAreSignalledTogetherOnceAndUseUpNoThreadsWakeUp() {
    AtomicInteger signals = new AtomicInteger();
    Observer observer = relay -> signals.incrementAndGet();
    waitQueue.addObserver(new IntrusiveList.Node<>(), observer);
    Background<Object> waiter = idleWaiter();
    waitQueue.addObserver(new IntrusiveList.Node<>(), observer);
    waitQueue.requestSignal();
    insert();
    insert();
    waiter.result();
    assertThat(signals).hasValue(2);
  }
}
