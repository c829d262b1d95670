package io.millrace.pipeline;

import io.millrace.internal.Checks;
import java.util.concurrent.Semaphore;

/**
 * Bounds the elements inside a stage that has a dispatcher: one for each worker, and less than the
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

  /** Admits the whole input, as there are places for it. */
  void admitAll(Entrance entrance) throws Exception {
    int reserved = 0;
    int admitted;
    do {
      if (reserved == 0) {
        places.acquire();
        reserved = 1;
      }
      reserved += places.drainPermits();
      admitted = entrance.admit(reserved);
      reserved -= admitted;
    } while (admitted > 0);
    places.release(reserved);
  }

  /** So many elements have left the stage. */
  void release(int count) {
    if (count > 0) { // Even none would wake the dispatcher.
      places.release(count);
    }
  }

  /** Waits, after {@link #admitAll}, until every element has left. */
  void awaitEmpty() throws InterruptedException {
    places.acquire(size);
  }
}
