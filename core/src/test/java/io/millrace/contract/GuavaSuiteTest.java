package io.millrace.contract;

import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.google.common.collect.testing.QueueTestSuiteBuilder;
import com.google.common.collect.testing.TestStringQueueGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import io.millrace.locking.BoundedDeque;
import io.millrace.locking.BoundedPriorityQueue;
import io.millrace.locking.WeightedQueue;
import io.millrace.ring.WaitStrategy;
import io.millrace.testing.Kind;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Queue;
import java.util.function.Supplier;
import java.util.stream.Stream;
import junit.framework.TestCase;
import junit.framework.TestSuite;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;

/** Guava's generated tests of {@code Queue} and {@code Collection}, with none suppressed. */
@Tag("slow")
class GuavaSuiteTest {
  private static final int CAPACITY = 100;

  @TestFactory
  Stream<DynamicNode> everyQueue() {
    Stream<DynamicNode> others =
        Stream.of(
            suite("evicting deque", () -> BoundedDeque.evicting(CAPACITY), false),
            suite(
                "evicting by weight",
                () -> WeightedQueue.evicting(CAPACITY, 1_000, String::length, dropped -> {}),
                false),
            suite(
                "natural order", () -> BoundedPriorityQueue.<String>naturalOrder(CAPACITY), true));
    return Stream.concat(
        Arrays.stream(Kind.values())
            .map(
                kind ->
                    suite(kind.name(), () -> kind.create(CAPACITY, WaitStrategy.ADAPTIVE), false)),
        others);
  }

  private static DynamicNode suite(String name, Supplier<Queue<String>> factory, boolean sorted) {
    TestStringQueueGenerator generator =
        new TestStringQueueGenerator() {
          @Override
          protected Queue<String> create(String[] elements) {
            Queue<String> queue = factory.get();
            Collections.addAll(queue, elements);
            return queue;
          }
        };
    QueueTestSuiteBuilder<String> builder =
        QueueTestSuiteBuilder.using(generator)
            .named(name)
            .withFeatures(
                CollectionFeature.GENERAL_PURPOSE,
                CollectionFeature.ALLOWS_NULL_QUERIES,
                CollectionSize.ANY);
    if (!sorted) {
      builder.withFeatures(CollectionFeature.KNOWN_ORDER); // Guava means the order of insertion.
    }
    return toJupiter(builder.createTestSuite());
  }

  private static DynamicNode toJupiter(junit.framework.Test test) {
    if (test instanceof TestSuite suite) {
      return DynamicContainer.dynamicContainer(
          suite.getName(), Collections.list(suite.tests()).stream().map(GuavaSuiteTest::toJupiter));
    }
    TestCase single = (TestCase) test;
    // JUnit's default time limit does not reach dynamic tests.
    return DynamicTest.dynamicTest(
        single.getName(), () -> assertTimeoutPreemptively(Duration.ofMinutes(1), single::runBare));
  }
}
