package io.millrace.internal.wait;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Waits on conditions that the test sets, and counts the looks at them. */
class FutureObserverTest implements PendingFutures.Conditions {
  private volatile int size = 20_000;
  private int looks;

  @Test
  void aChangeThatCompletesNoFutureTakesAFewLooksHoweverManyWait() {
    WaitQueue waitQueue = new WaitQueue(false);
    FutureObserver observer = new FutureObserver(waitQueue, this);
    List<CompletableFuture<Void>> futures = new ArrayList<>();
    for (int i = 0; i < 10_000; i++) {
      futures.add(observer.await(ReadinessFuture.forSize(i, Runnable::run)));
      futures.add(observer.await(ReadinessFuture.forRoom("element", Runnable::run)));
    }
    looks = 0;
    waitQueue.wake();
    assertThat(looks).isBetween(1, 4);
    size = 9_000;
    waitQueue.wake();
    assertThat(futures).filteredOn(Future::isDone).hasSize(1_000);
  }

  @Test
  void aChangeThatASingleWakerDidNotReportIsFoundByTheAlarm() throws Exception {
    WaitQueue source = new WaitQueue(true);
    for (WaitQueue waitQueue : List.of(source, new DerivedWaitQueue(List.of(source)))) {
      CompletableFuture<Void> future =
          new FutureObserver(
                  waitQueue,
                  new PendingFutures.Conditions() {
                    private final AtomicInteger asked = new AtomicInteger();

                    @Override
                    public FutureResult toProceed() {
                      return asked.incrementAndGet() > 2 ? FutureResult.Success.READY : null;
                    }
                  })
              .await(ReadinessFuture.forRoom("element", Runnable::run));
      future.get();
    }
  }

  @Override
  public FutureResult toProceed() {
    return toBeDrainedTo(0);
  }

  @Override
  public FutureResult toBeDrainedTo(int wanted) {
    looks++;
    return FutureResult.ofDraining(size <= wanted, null);
  }
}
