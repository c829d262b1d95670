package io.millrace.pipeline;

import static io.millrace.testing.Threads.awaitUntil;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the pipeline tests share. */
final class Fixtures {
  static final Duration AGES = Duration.ofDays(1);

  private Fixtures() {}

  static List<Integer> upTo(int end) {
    return IntStream.range(0, end).boxed().toList();
  }

  /** 0, 1, 2 and so on, with {@code read} counting them. */
  static Pipeline<Integer> counting(AtomicInteger read) {
    return Pipeline.from(() -> Stream.generate(read::getAndIncrement).iterator());
  }

  static Pipeline<Integer> counting() {
    return counting(new AtomicInteger());
  }

  static ThreadFactory recording(List<Thread> threads) {
    return work -> {
      Thread thread = new Thread(work);
      threads.add(thread);
      return thread;
    };
  }

  static Integer untilInterrupted() throws InterruptedException {
    new CountDownLatch(1).await();
    throw new AssertionError("Nobody can open that latch");
  }

  /** Waits until the threads are all parked, and {@code progress} has stood still between looks. */
  static void awaitStandstill(List<Thread> threads, AtomicInteger progress) {
    AtomicInteger last = new AtomicInteger(-1);
    AtomicInteger quietLooks = new AtomicInteger();
    awaitUntil(
        () -> {
          boolean quiet =
              last.getAndSet(progress.get()) == progress.get()
                  && threads.stream()
                      .noneMatch(thread -> thread.getState() == Thread.State.RUNNABLE);
          return quietLooks.updateAndGet(looks -> quiet ? looks + 1 : 0) > 30;
        });
  }
}
