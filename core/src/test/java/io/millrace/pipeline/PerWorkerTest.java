package io.millrace.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.testing.Threads;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import org.junit.jupiter.api.Test;

class PerWorkerTest {
  private final Queue<Resource> opened = new ConcurrentLinkedQueue<>();
  private final Queue<Resource> closed = new ConcurrentLinkedQueue<>();
  private final PerWorker<Resource> resource = PerWorker.of(Resource::new);
  private volatile Threads.Action onClose = () -> {};

  @Test
  void eachThreadOpensOneAndClosesItItself() throws Exception {
    CyclicBarrier all = new CyclicBarrier(3);
    Pipeline.from(Fixtures.upTo(30))
        .map(x -> resource.get())
        .forEach(
            3,
            ofTheMap -> {
              all.await();
              assertThat(resource.get()).isSameAs(resource.get()).isNotSameAs(ofTheMap);
            });
    assertThat(closed).hasSize(4).containsExactlyInAnyOrderElementsOf(opened);
  }

  @Test
  void aCancelNeitherSkipsNorInterruptsTheClose() throws Exception {
    CountDownLatch closing = new CountDownLatch(1);
    CountDownLatch mayClose = new CountDownLatch(1);
    onClose =
        () -> {
          closing.countDown();
          mayClose.await();
        };
    Pipeline.Handle run =
        Pipeline.from(List.of(1)).map(x -> resource.get()).start(x -> Fixtures.untilInterrupted());
    closing.await();
    run.shutdownNow();
    assertThat(run.await(Duration.ofMillis(5))).isFalse();
    mayClose.countDown();
    assertThatThrownBy(run::await)
        .isInstanceOf(CancellationException.class)
        .hasNoSuppressedExceptions();
    assertThat(closed).hasSize(1);
  }

  @Test
  void aCloseThatThrowsFailsTheRunAndTheOthersAreStillClosedInReverseOrder() {
    PerWorker<AutoCloseable> broken =
        PerWorker.of(
            () ->
                () -> {
                  throw new IOException("cannot close");
                });
    PerWorker<Resource> outer =
        PerWorker.of(
            () -> {
              resource.get();
              broken.get();
              return new Resource();
            });
    Pipeline.Handle run = Pipeline.from(List.of(1)).start(x -> outer.get());
    assertThatThrownBy(run.completion().toCompletableFuture()::join)
        .hasRootCauseMessage("cannot close");
    assertThatThrownBy(run::await).hasMessageContaining("Stage sink");
    List<Resource> reversed = new ArrayList<>(opened);
    Collections.reverse(reversed);
    assertThat(closed).hasSize(2).containsExactlyElementsOf(reversed);
  }

  @Test
  void itRefusesOtherThreadsAndThoseThatAreClosing() {
    assertThatThrownBy(resource::get)
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining(Thread.currentThread().getName());
    onClose = resource::get;
    assertThatThrownBy(() -> Pipeline.from(List.of(1)).forEach(x -> resource.get()))
        .cause()
        .hasMessageContaining("begun to close");
    assertThat(opened).hasSize(1);
  }

  private final class Resource implements AutoCloseable {
    private final Thread owner = Thread.currentThread();

    Resource() {
      opened.add(this);
    }

    @Override
    public void close() throws IOException {
      assertThat(Thread.currentThread()).isSameAs(owner);
      try {
        onClose.run();
      } catch (RuntimeException failure) {
        throw failure;
      } catch (Exception failure) {
        throw new IOException(failure);
      }
      closed.add(this);
    }
  }
}
