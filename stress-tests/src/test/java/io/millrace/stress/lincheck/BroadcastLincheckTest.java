package io.millrace.stress.lincheck;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.LincheckAssertionError;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Explores interleavings of three threads on a broadcast, with chunks of one and two slots. A
 * program is written as the calls before the threads start, and then each thread's calls.
 */
@Tag("stress")
@Timeout(value = 30, unit = MINUTES)
class BroadcastLincheckTest {

  private static final int RANDOM_PROGRAMS = Integer.getInteger("lincheck.scenarios", 3) / 2;

  private static final int INTERLEAVINGS = Integer.getInteger("lincheck.interleavings", 40);

  private static final List<String> KNOWN_RACES =
      List.of(
          "closeAudit | join pollNewcomer | offer offer offer | subscribers offer",
          "offer pollAudit | join pollNewcomer | offer pollAudit offer pollAudit offer pollAudit",
          "offer closeAudit | pollViewer pollViewer | offer offer offer | countsOfViewer pollViewer",
          "offer offer | drainOneOfAudit closeAudit | pollAudit offer | offer close");

  private static final String WITHOUT_A_LOCK =
      "offer offer | pollAudit offer | drainOneOfAudit offer | offer pollAudit";

  /** Repeats make the calls that change the log more likely. */
  private static final List<String> CALLS =
      words(
          "offer offer offer offer pollAudit pollAudit drainOneOfAudit pollViewer pollViewer"
              + " sizeOfAudit countsOfViewer closeAudit subscribers close");

  private static final String AFTERWARDS =
      "countsOfViewer offer pollAudit pollAudit pollViewer pollViewer pollNewcomer pollNewcomer";

  private int nextElement;

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 2"})
  void everyCallIsLinearizable(int capacity, int chunkLength) {
    Random random = new Random(capacity);
    List<String> programs = new ArrayList<>(KNOWN_RACES);
    Stream.generate(() -> randomProgram(random)).limit(RANDOM_PROGRAMS).forEach(programs::add);
    explore(capacity, chunkLength, programs, new ModelCheckingOptions());
  }

  @Test
  void offerAndAHoldingSubscriptionsPollAreObstructionFree() {
    explore(
        2, 1, List.of(WITHOUT_A_LOCK), new ModelCheckingOptions().checkObstructionFreedom(true));
  }

  /** The control, and the reason why we do not call an evicting subscription lock-free. */
  @Test
  void theSameCheckFindsTheLockOfAnEvictingSubscription() {
    List<String> skipping = List.of("closeAudit offer offer | pollViewer | pollViewer");
    assertThatThrownBy(
            () -> explore(1, 1, skipping, new ModelCheckingOptions().checkObstructionFreedom(true)))
        .isInstanceOf(LincheckAssertionError.class)
        .hasMessageContaining("should be non-blocking");
  }

  private void explore(
      int capacity, int chunkLength, List<String> programs, ModelCheckingOptions options) {
    BroadcastOperations.capacity = capacity;
    BroadcastOperations.chunkLength = chunkLength;
    for (String program : programs) {
      List<List<Actor>> parts = Arrays.stream(program.split("\\|")).map(this::actors).toList();
      options.addCustomScenario(
          new ExecutionScenario(
              parts.get(0), parts.subList(1, parts.size()), actors(AFTERWARDS), null));
    }
    options
        .sequentialSpecification(BroadcastOperations.Model.class)
        .iterations(0)
        .invocationsPerIteration(INTERLEAVINGS)
        .check(BroadcastOperations.class);
  }

  private static String randomProgram(Random random) {
    String first = random.nextBoolean() ? "join pollNewcomer" : randomCalls(random);
    return String.join(
        " | ", "offer " + randomCalls(random), first, randomCalls(random), randomCalls(random));
  }

  private static String randomCalls(Random random) {
    return random.ints(2, 0, CALLS.size()).mapToObj(CALLS::get).collect(Collectors.joining(" "));
  }

  private List<Actor> actors(String calls) {
    return words(calls).stream().map(this::actor).toList();
  }

  private Actor actor(String name) {
    Method method =
        Arrays.stream(BroadcastOperations.class.getMethods())
            .filter(each -> each.getName().equals(name))
            .findAny()
            .orElseThrow();
    return new Actor(method, method.getParameterCount() == 0 ? List.of() : List.of(++nextElement));
  }

  private static List<String> words(String text) {
    return List.of(text.strip().split(" "));
  }
}
