package io.millrace.internal.pipeline.stages.parallel;

import io.millrace.internal.pipeline.run.Stage;
import io.millrace.internal.pipeline.run.StageCondition;
import io.millrace.internal.util.Checks;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/**
 * Bounds the elements inside a stage that reads ahead: one for each worker, and less than the
 * input's capacity besides. An element's place is reserved before it is read. One thread at a time
 * admits, and any may release.
 */
final class InFlightLimit {
  /** Brings elements into the stage. */
  interface Entrance {
    /** Waits for one, admits up to {@code max}, and returns how many; 0 at the end of the input. */
    int admit(int max) throws Exception;
  }

  private final int size;
  private final AtomicInteger free;
  private final StageCondition released;
  private final BooleanSupplier hasRoom;

  InFlightLimit(Stage stage, int workers, int inputCapacity) {
    this.size = (int) Math.min(workers + (inputCapacity - 1L), Checks.MAX_RING_CAPACITY);
    this.free = new AtomicInteger(size);
    this.released = new StageCondition(stage);
    this.hasRoom = () -> free.get() > 0;
  }

  int size() {
    return size;
  }

  /** Waits for a place, and admits what there are places for. Returns 0 at the input's end. */
  int admit(Entrance entrance) throws Exception {
    released.await(hasRoom);
    int reserved = free.getAndSet(0);
    int admitted = entrance.admit(reserved);
    free.addAndGet(reserved - admitted);
    return admitted;
  }

  /** An element has left the stage. */
  void release() {
    free.incrementAndGet();
    released.signal();
  }

  /** Waits, after the input has ended, until every element has left. */
  void awaitEmpty() throws InterruptedException {
    released.await(() -> free.get() == size);
  }
}
