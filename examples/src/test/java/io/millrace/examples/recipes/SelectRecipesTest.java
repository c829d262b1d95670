package io.millrace.examples.recipes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Test;

class SelectRecipesTest {
  private final List<String> served = new ArrayList<>();

  @Test
  void anUrgentMessageOvertakesAFullBacklog() throws Exception {
    UrgentLane<String> inbox = new UrgentLane<>();
    for (int i = 0; i < 1024; i++) {
      inbox.send("normal");
    }
    inbox.sendUrgent("urgent");
    inbox.close();
    inbox.serve(served::add);
    assertThat(served).hasSize(1025).startsWith("urgent", "normal");
  }

  @Test
  void underLoadEveryMessageIsHandledOnce() throws Exception {
    UrgentLane<Integer> inbox = new UrgentLane<>();
    LongAdder sum = new LongAdder();
    Callable<Void> worker =
        () -> {
          inbox.serve(sum::add);
          return null;
        };
    ExecutorService threads = Executors.newCachedThreadPool();
    try (inbox) {
      List<Future<Void>> workers = List.of(threads.submit(worker), threads.submit(worker));
      for (int i = 1; i <= 50_000; i++) {
        inbox.send(i);
        inbox.sendUrgent(-2 * i);
      }
      inbox.close();
      for (Future<Void> each : workers) {
        each.get();
      }
    } finally {
      threads.shutdownNow();
    }
    assertThat(sum.sum()).isEqualTo(-50_000L * 50_001 / 2);
  }
}
