package io.millrace.examples.hosts;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.ring.RingQueue;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.task.TaskRejectedException;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;

class SpringOnRingTest {
  private static final int CALLS = 5000;

  @Test
  void asyncCallsGoThroughARingOfTheDefaultCapacity() throws Exception {
    ThreadPoolExecutor pool;
    RingQueue<?> ring;
    try (var context = new AnnotationConfigApplicationContext(Application.class, Squares.class)) {
      pool = context.getBean(SpringOnRing.class).getThreadPoolExecutor();
      ring = (RingQueue<?>) pool.getQueue();
      Squares squares = context.getBean(Squares.class);
      List<Future<Integer>> answers =
          IntStream.range(0, CALLS).parallel().mapToObj(squares::of).toList();
      for (int n = 0; n < CALLS; n++) {
        assertThat(answers.get(n).get()).isEqualTo(n * n);
      }
    }
    assertThat(pool.awaitTermination(1, MINUTES)).isTrue();
    assertThat(ring.capacity()).isEqualTo(Integer.MAX_VALUE);
    assertThat(ring.stats().dequeued()).isEqualTo(CALLS);
    assertThat(ring.isClosed()).isFalse();
  }

  @Test
  void aFullRingGrowsThePoolThenRejectsAndShutdownCancelsWhatWaits() {
    SpringOnRing executor = new SpringOnRing();
    executor.setMaxPoolSize(2);
    executor.setQueueCapacity(3);
    executor.initialize();
    List<Future<Boolean>> tasks;
    try {
      tasks = IntStream.range(0, 5).mapToObj(n -> submitLongTask(executor)).toList();
      assertThat(executor.getPoolSize()).isEqualTo(2);
      assertThat(executor.getQueueSize()).isEqualTo(3);
      assertThatThrownBy(() -> executor.execute(() -> {}))
          .isInstanceOf(TaskRejectedException.class);
    } finally {
      executor.shutdown();
    }
    assertThat(tasks).map(Future::isCancelled).containsExactly(false, true, true, true, false);
  }

  @Test
  void aCapacityOfZeroStillMeansADirectHandOff() {
    assertThat(new SpringOnRing().createQueue(0)).isInstanceOf(SynchronousQueue.class);
  }

  @Test
  void springClosesAQueueThatIsABeanUnlessToldNotTo() {
    var context = new AnnotationConfigApplicationContext(QueueBeans.class);
    RingQueue<?> plain = context.getBean("plain", RingQueue.class);
    RingQueue<?> spared = context.getBean("spared", RingQueue.class);
    context.close();

    assertThat(plain.isClosed()).isTrue();
    assertThat(spared.isClosed()).isFalse();
  }

  private static Future<Boolean> submitLongTask(SpringOnRing executor) {
    return executor.submit(() -> new CountDownLatch(1).await(1, MINUTES));
  }

  @EnableAsync
  static class Application {
    @Bean
    SpringOnRing taskExecutor() {
      SpringOnRing executor = new SpringOnRing();
      executor.setCorePoolSize(4);
      executor.setPrestartAllCoreThreads(true); // Or each thread's first task would skip the ring.
      return executor;
    }
  }

  static class Squares {
    @Async
    Future<Integer> of(int n) {
      return CompletableFuture.completedFuture(n * n);
    }
  }

  static class QueueBeans {
    @Bean
    RingQueue<Runnable> plain() {
      return RingQueue.lockFree(1);
    }

    @Bean(destroyMethod = "")
    RingQueue<Runnable> spared() {
      return RingQueue.lockFree(1);
    }
  }
}
