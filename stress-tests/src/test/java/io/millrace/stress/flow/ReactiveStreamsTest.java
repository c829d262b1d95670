package io.millrace.stress.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.millrace.BoundedQueue;
import io.millrace.Sender;
import io.millrace.flow.Flows;
import io.millrace.ring.RingQueue;
import io.millrace.routing.Broadcast;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Flow;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.reactivestreams.tck.TestEnvironment;
import org.reactivestreams.tck.flow.FlowPublisherVerification;
import org.reactivestreams.tck.flow.FlowSubscriberBlackboxVerification;
import org.testng.SkipException;

/**
 * Runs the Reactive Streams TCK (Technology Compatibility Kit) on both publishers and the
 * subscriber. It is written for TestNG, so this calls its methods one by one.
 *
 * <p>The kit skips an optional test that fails. Here that is a failure, so the only skipped tests
 * are those for which {@link #reasonToSkip} gives a reason.
 */
class ReactiveStreamsTest {
  private static final Executor EXECUTOR = ForkJoinPool.commonPool();

  @TestFactory
  Stream<DynamicTest> publisher() {
    return testsOf(() -> new PublisherKit(false), /* sharesOut= */ true);
  }

  @TestFactory
  Stream<DynamicTest> multicast() {
    return testsOf(() -> new PublisherKit(true), /* sharesOut= */ false);
  }

  @TestFactory
  Stream<DynamicTest> subscriber() {
    return testsOf(SubscriberKit::new, /* sharesOut= */ false);
  }

  private static String reasonToSkip(String test, boolean sharesOut) {
    if (test.startsWith("untested_")) {
      return "The kit has no test for this rule: its method only reports a skip";
    }
    boolean needsCopies =
        test.startsWith("optional_spec111_") && !test.endsWith("maySupportMultiSubscribe");
    return sharesOut && needsCopies
        ? "It expects every subscriber to get every element, and these subscribers share them out"
        : null;
  }

  private static Stream<DynamicTest> testsOf(Supplier<Kit> kits, boolean sharesOut) {
    List<Method> methods =
        Stream.of(kits.get().getClass().getMethods())
            .filter(method -> method.isAnnotationPresent(org.testng.annotations.Test.class))
            .sorted(Comparator.comparing(Method::getName))
            .toList();
    assertThat(methods).hasSizeGreaterThan(20);
    return methods.stream()
        .map(
            method ->
                DynamicTest.dynamicTest(
                    method.getName(),
                    () -> {
                      String reason = reasonToSkip(method.getName(), sharesOut);
                      assumeTrue(reason == null, reason);
                      assertTimeoutPreemptively(
                          Duration.ofMinutes(2), () -> run(kits.get(), method));
                    }));
  }

  private static void run(Kit kit, Method test) throws Throwable {
    kit.setUp();
    try {
      test.invoke(kit);
    } catch (InvocationTargetException wrapper) {
      throw wrapper.getCause() instanceof SkipException skip
          ? new AssertionError("The kit skipped this test", skip)
          : wrapper.getCause();
    }
  }

  /** It waits long for a signal that must come, and briefly for one that must not. */
  private static TestEnvironment environment() {
    return new TestEnvironment(10_000, 20, 5);
  }

  private interface Kit {
    void setUp() throws Exception;
  }

  /** Inserts the numbers below {@code end} as room appears, and then closes the sender. */
  @SuppressWarnings("FutureReturnValueIgnored") // The kit notices elements that do not come.
  private static void feed(Sender<Long> sender, long from, long end, BooleanSupplier wanted) {
    for (long next = from; next < end && wanted.getAsBoolean(); next++) {
      if (!sender.offer(next)) {
        long refused = next;
        sender
            .whenRoomFor(refused, EXECUTOR)
            .thenRunAsync(() -> feed(sender, refused, end, wanted), EXECUTOR);
        return;
      }
    }
    sender.close();
  }

  public static final class PublisherKit extends FlowPublisherVerification<Long> implements Kit {
    private final boolean multicast;

    PublisherKit(boolean multicast) {
      super(environment(), /* publisherReferenceGCTimeoutMillis= */ 1_000);
      this.multicast = multicast;
    }

    @Override
    public Flow.Publisher<Long> createFlowPublisher(long elements) {
      if (multicast) {
        // The kit expects each subscriber to get all the elements, whenever it subscribes.
        return Flows.multicast(
            () -> {
              Broadcast<Long> broadcast = Broadcast.withCapacity(4);
              Broadcast.Subscription<Long> subscription = broadcast.subscribe();
              feed(broadcast, 0, elements, () -> broadcast.subscribers() > 0);
              return subscription;
            },
            EXECUTOR);
      }
      BoundedQueue<Long> queue = RingQueue.spsc(4);
      feed(queue, 0, elements, () -> true);
      return Flows.publisher(queue, EXECUTOR);
    }

    @Override
    public Flow.Publisher<Long> createFailedFlowPublisher() {
      Broadcast<Long> failed = Broadcast.withCapacity(1);
      failed.close(new IllegalStateException("This source has failed"));
      return multicast
          ? Flows.multicast(failed::subscribe, EXECUTOR)
          : Flows.publisher(failed.subscribe(), EXECUTOR);
    }
  }

  public static final class SubscriberKit extends FlowSubscriberBlackboxVerification<Long>
      implements Kit {
    SubscriberKit() {
      super(environment());
    }

    @Override
    public ExecutorService publisherExecutorService() {
      return ForkJoinPool.commonPool();
    }

    @Override
    public Flow.Subscriber<Long> createFlowSubscriber() {
      return Flows.subscriber(RingQueue.spsc(4), EXECUTOR);
    }

    @Override
    public Long createElement(int number) {
      return (long) number;
    }
  }
}
