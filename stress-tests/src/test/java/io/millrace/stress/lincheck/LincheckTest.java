package io.millrace.stress.lincheck;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.millrace.ring.RingQueue;
import io.millrace.ring.WaitStrategy;
import io.millrace.stress.Subject;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.jetbrains.lincheck.LincheckAssertionError;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Explores interleavings of three threads, and checks each against a sequential queue. */
@Tag("stress")
@Timeout(value = 30, unit = MINUTES)
class LincheckTest {
  private static final List<Integer> CAPACITIES = List.of(1, 2, 3);

  private static final int SCENARIOS = Integer.getInteger("lincheck.scenarios", 3);
  private static final int INTERLEAVINGS = Integer.getInteger("lincheck.interleavings", 40);

  /** Repeats make the calls that change the queue more likely. */
  private static final List<String> COMMON_CALLS =
      List.of(
          "offer", "offer", "offer", "poll", "poll", "remove", "remove", "peek", "isEmpty", "size",
          "close");

  // Lincheck makes its objects with no arguments, so their settings are here.
  static Subject subject;
  static int capacity;
  static int chunkLength;

  @ParameterizedTest
  @EnumSource
  void theCommonOperationsAreLinearizable(Subject tested) {
    check(tested, Operations.class, COMMON_CALLS, () -> against(Specification.class));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void lockFreeIsLinearizableAndObstructionFreeAcrossEveryBoundary(int length) {
    chunkLength = length;
    Class<? extends Operations> type = Operations.OnShortChunks.class;
    check(Subject.LOCK_FREE, type, COMMON_CALLS, () -> against(Specification.class));
    check(
        Subject.LOCK_FREE,
        type,
        COMMON_CALLS.stream().filter(call -> !call.equals("remove")).toList(),
        () -> against(Specification.class).checkObstructionFreedom(true));
  }

  @Test
  void theDequesOwnOperationsAreLinearizable() {
    List<String> calls =
        List.of(
            "offer",
            "close",
            "offerFirst",
            "addLastEvicting",
            "pollLast",
            "get",
            "set",
            "removeAt",
            "rotate",
            "reverse");
    check(
        Subject.DEQUE, Operations.OfDeque.class, calls, () -> against(Specification.OfDeque.class));
  }

  @Test
  void thePriorityQueuesOwnOperationsAreLinearizable() {
    List<String> calls =
        List.of(
            "offer",
            "poll",
            "addEvicting",
            "updateByHandle",
            "removeByHandle",
            "peekLast",
            "pollLast");
    check(
        Subject.PRIORITY,
        Operations.OfPriority.class,
        calls,
        () -> against(Specification.OfPriority.class));
  }

  @Test
  void evictionByWeightIsLinearizable() {
    check(
        Subject.WEIGHTED,
        Operations.OfWeighted.class,
        List.of("offer", "offer", "poll", "remove", "weight"),
        () -> against(Specification.OfWeighted.class));
  }

  @Test
  void servingByKeyIsLinearizable() {
    check(
        Subject.FAIR,
        Operations.OfFair.class,
        List.of("offer", "offer", "offer", "poll", "remove", "peek"),
        () -> against(Specification.OfFair.class));
  }

  @Test
  void mergingIsLinearizable() {
    check(
        Subject.MERGING,
        Operations.OfMerging.class,
        List.of("offer", "offer", "offer", "poll", "remove", "size"),
        () -> against(Specification.OfMerging.class));
  }

  /** Among the calls that drop first, nobody can tell that a drop is a step of its own. */
  @Test
  void expiryIsLinearizable() {
    check(
        Subject.EXPIRING,
        Operations.OfExpiring.class,
        List.of("offer", "offer", "poll", "peek", "tick", "tick", "tick"),
        () -> against(Specification.OfExpiring.class));
  }

  @ParameterizedTest
  @EnumSource(names = {"LOCK_FREE", "SPSC"})
  void offerAndPollAreObstructionFree(Subject tested) {
    checkObstructionFreedom(tested);
  }

  /** The control for the test above, and the reason why we do not call mpmc lock-free. */
  @Test
  void theSameCheckFindsTheGapInMpmc() {
    Throwable found =
        assertThrows(LincheckAssertionError.class, () -> checkObstructionFreedom(Subject.MPMC));
    assertThat(found).hasMessageContaining("should be non-blocking");
    if (Boolean.getBoolean("lincheck.show")) {
      System.out.println("As expected, mpmc is not obstruction-free:" + found.getMessage());
    }
  }

  /** The control for linearizability: two threads in one single side. */
  @Test
  void theSameCheckFindsMisuseOfSpsc() {
    subject = Subject.SPSC;
    Scenarios ignoringTheRules =
        new Scenarios(Subject.MPMC, Operations.class, List.of("offer"), new Random(1));
    assertThatThrownBy(
            () -> explore(ignoringTheRules, CAPACITIES, () -> against(Specification.class)))
        .isInstanceOf(LincheckAssertionError.class)
        .hasMessageContaining("Invalid execution results");
  }

  private static void checkObstructionFreedom(Subject tested) {
    explore(
        scenariosOn(tested, Operations.class, List.of("offer", "poll")),
        CAPACITIES,
        () -> against(Specification.class).checkObstructionFreedom(true));
  }

  private static void check(
      Subject tested,
      Class<? extends Operations> type,
      List<String> calls,
      Supplier<ModelCheckingOptions> options) {
    explore(scenariosOn(tested, type, calls), CAPACITIES, options);
  }

  private static Scenarios scenariosOn(
      Subject tested, Class<? extends Operations> type, List<String> calls) {
    subject = tested;
    return new Scenarios(tested, type, calls, new Random(tested.name().hashCode()));
  }

  private static void explore(
      Scenarios scenarios, List<Integer> capacities, Supplier<ModelCheckingOptions> settings) {
    for (int each : capacities) {
      capacity = each;
      ModelCheckingOptions options = settings.get();
      for (int i = 0; i < SCENARIOS; i++) {
        options.addCustomScenario(scenarios.next(capacity));
      }
      options.check(scenarios.type());
    }
  }

  private static ModelCheckingOptions against(Class<? extends Specification> specification) {
    // Under one lock, most interleavings only repeat an order of whole calls.
    boolean hasLock = !(subject.create(1, WaitStrategy.PARK) instanceof RingQueue<?>);
    return new ModelCheckingOptions()
        .sequentialSpecification(specification)
        .iterations(0) // Only our scenarios: Lincheck's own would break the threading rules.
        .invocationsPerIteration(hasLock ? INTERLEAVINGS / 2 : INTERLEAVINGS)
        // It touches no shared memory, and would never end on Lincheck's stopped clock.
        .addGuarantee(forClasses("io.millrace.internal.wait.Spin").methods("pause").ignore());
  }
}
