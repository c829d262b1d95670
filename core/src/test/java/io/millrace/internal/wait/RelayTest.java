package io.millrace.internal.wait;

import static io.millrace.testing.Threads.virtualThreads;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The test's own thread plays each waiter, so that it decides when each one wakes up. */
class RelayTest {
  private final Relay relay = new Relay();

  @Test
  void onlyTheFirstIsUnparkedAndEachWakesTheNext() {
    List<Waiter> waiters = Stream.generate(RelayTest::parking).limit(3).toList();
    waiters.forEach(relay::wake);
    Waiter last = waiters.get(2);
    assertThat(wasWoken(last)).isFalse();
    waiters.get(0).afterPark();
    assertThat(wasWoken(last)).isFalse();
    waiters.get(1).afterPark();
    assertThat(wasWoken(last)).isTrue();
  }

  @Test
  void aWaiterThatHasGivenUpIsSkipped() {
    List<Waiter> waiters = Stream.generate(RelayTest::parking).limit(3).toList();
    waiters.forEach(relay::wake);
    waiters.get(1).afterPark();
    waiters.get(0).afterPark();
    assertThat(wasWoken(waiters.get(2))).isTrue();
  }

  @Test
  void aWaiterThatTwoBroadcastsWakeHoldsUpNeither() {
    Relay other = new Relay();
    Waiter select = parking();
    Waiter behindIt = parking();
    relay.wake(select);
    other.wake(select);
    other.wake(behindIt);
    assertThat(wasWoken(behindIt)).isTrue();
  }

  @Test
  void aVirtualThreadThatCannotRunHoldsUpNoPlatformThread() throws Exception {
    FutureTask<Waiter> virtual = new FutureTask<>(RelayTest::parking);
    virtualThreads().newThread(virtual).start();
    Waiter platform = parking();
    relay.wake(virtual.get());
    relay.wake(platform);
    assertThat(wasWoken(platform)).isTrue();
  }

  private static Waiter parking() {
    Waiter waiter = new Waiter();
    waiter.beforePark();
    return waiter;
  }

  /** A waiter accepts a chain only if no other has woken it. The check is undone afterwards. */
  private static boolean wasWoken(Waiter waiter) {
    boolean woken = !waiter.unparkFor(new Relay.Chain());
    waiter.beforePark();
    return woken;
  }
}
