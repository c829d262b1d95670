package io.millrace.stress.lincheck;

import io.millrace.stress.Subject;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;

/** Makes up three-thread programs that keep a queue's threading rules. */
record Scenarios(
    Subject subject, Class<? extends Operations> type, List<String> calls, Random random) {
  private static final int THREADS = 3;
  private static final int CALLS_A_THREAD = 2;

  /**
   * Starts from a queue that is part full and part-way round its array, and ends by draining it.
   */
  ExecutionScenario next(int capacity) {
    List<Actor> before = new ArrayList<>(actors(List.of("offer", "poll")));
    before.addAll(actors(Collections.nCopies(random.nextInt(capacity + 1), "offer")));
    List<List<Actor>> threads = IntStream.range(0, THREADS).mapToObj(this::programOf).toList();
    return new ExecutionScenario(
        before, threads, actors(Collections.nCopies(capacity + 1, "poll")), null);
  }

  private List<Actor> programOf(int thread) {
    List<String> allowed = calls.stream().filter(call -> mayCall(thread, call)).toList();
    int length = allowed.isEmpty() ? 0 : CALLS_A_THREAD;
    return actors(
        Stream.generate(() -> allowed.get(random.nextInt(allowed.size()))).limit(length).toList());
  }

  /** A single producer is thread 0 and also does the closing; a single consumer is thread 1. */
  private boolean mayCall(int thread, String call) {
    return switch (call) {
      case "offer", "close" -> subject.manyProducers() || thread == 0;
      case "poll", "remove" -> subject.manyConsumers() || thread == 1;
      default -> true;
    };
  }

  private List<Actor> actors(List<String> names) {
    return names.stream().map(this::actor).toList();
  }

  private Actor actor(String name) {
    Method method =
        Arrays.stream(type.getMethods())
            .filter(each -> each.getName().equals(name))
            .findAny()
            .orElseThrow();
    return new Actor(method, random.ints(method.getParameterCount(), 0, 3).boxed().toList());
  }
}
