package io.millrace.pipeline;

import io.millrace.internal.Checks;
import java.util.concurrent.Semaphore;

/**
 * Bounds the elements inside a stage that reads ahead: one for each worker, and less than the
 * input's capacity besides. An element's place is reserved before it is read.
 */
final class Window {
  /** Brings elements into the stage. */
  interface Entrance {
    /** Waits for one, admits up to {@code max}, and returns how many; 0 at the end of the input. */
    int admit(int max) throws Exception;
  }

  private final int size;
  private final Semaphore places;

  Window(int workers, int inputCapacity) {
    this.size = (int) Math.min(workers + (inputCapacity - 1L), Checks.MAX_RING_CAPACITY);
    this.places = new Semaphore(size);
  }

  int size() {
    return size;
  }

  /** Waits for a place, and admits what there are places for. Returns 0 at the input's end. */
  int admit(Entrance entrance) throws Exception {
    places.acquire();
    int reserved = 1 + places.drainPermits();
    int admitted = entrance.admit(reserved);
    release(reserved - admitted);
    return admitted;
  }

  /** So many elements have left the stage. */
  void release(int count) {
    if (count > 0) { // Even none would wake the reader.
      places.release(count);
    }
  }

  /** Waits, after the input has ended, until every element has left. */
  void awaitEmpty() throws InterruptedException {
    places.acquire(size);
  }
}
