package io.millrace.internal.wait;

import static io.millrace.testing.Threads.virtualThreads;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The test's own thread plays each waiter, so that it decides when each one wakes up. */
class RelayTest {
  private final Relay relay = new Relay();

  @Test
  void onlyTheFirstIsUnparkedAndEachWakesTheNext() {
    List<Waiter> waiters = Stream.generate(RelayTest::parking).limit(9).toList();
    waiters.forEach(relay::wake);
    for (int awake = 0; awake < waiters.size(); awake++) {
      int underWay = Math.min(awake + 1, Timing.RELAY_WIDTH);
      assertThat(waiters.subList(awake, waiters.size()))
          .filteredOn(Waiter::hasRelayDuty)
          .hasSize(Math.min(underWay, waiters.size() - awake));
      waiters.get(awake).afterPark();
    }
  }

  @Test
  void aWaiterThatHasGivenUpIsSkipped() {
    List<Waiter> waiters = Stream.generate(RelayTest::parking).limit(3).toList();
    waiters.forEach(relay::wake);
    waiters.get(1).afterPark();
    waiters.get(0).afterPark();
    assertThat(waiters.get(2).hasRelayDuty()).isTrue();
  }

  @Test
  void aWaiterThatTwoBroadcastsWakeHoldsUpNeither() {
    Relay other = new Relay();
    Waiter select = parking();
    Waiter behindIt = parking();
    relay.wake(select);
    other.wake(select);
    other.wake(behindIt);
    assertThat(behindIt.hasRelayDuty()).isTrue();
  }

  @Test
  void aVirtualThreadThatCannotRunHoldsUpNoPlatformThread() throws Exception {
    FutureTask<Waiter> virtual = new FutureTask<>(RelayTest::parking);
    virtualThreads().newThread(virtual).start();
    Waiter platform = parking();
    relay.wake(virtual.get());
    relay.wake(platform);
    assertThat(platform.hasRelayDuty()).isTrue();
  }

  private static Waiter parking() {
    Waiter waiter = new Waiter();
    waiter.beforePark();
    return waiter;
  }

  @Test
  void anErrorInOneWakeUpDoesNotStopTheLaterOnes() throws Exception {
    Waiter overflowing =
        new Waiter() {
          @Override
          void unpark() {
            throw new StackOverflowError();
          }
        };
    overflowing.beforePark();
    assertThatThrownBy(() -> relay.wake(overflowing)).isInstanceOf(StackOverflowError.class);
    CountDownLatch unparked = new CountDownLatch(1);
    relay.wake(
        new Waiter() {
          @Override
          void unpark() {
            unparked.countDown();
          }
        });
    assertThat(unparked.getCount()).isZero();
  }
}
