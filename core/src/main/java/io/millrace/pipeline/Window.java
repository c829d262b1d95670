package io.millrace.pipeline;

import io.millrace.internal.Checks;
import io.millrace.pipeline.Pipeline.Sink;
import java.util.concurrent.Semaphore;

/**
 * Bounds the elements inside a stage that has a dispatcher: one for each worker, and less than the
 * input's capacity besides. An element's place is reserved before it is read.
 */
final class Window<T> {
  private final Link<T> input;
  private final int size;
  private final Semaphore places;

  Window(Link<T> input, int workers) {
    this.input = input;
    this.size = (int) Math.min(workers + (input.capacity() - 1L), Checks.MAX_RING_CAPACITY);
    this.places = new Semaphore(size);
  }

  int size() {
    return size;
  }

  /** Gives {@code action} each element of the input, as there is a place for it. */
  void admitAll(Sink<? super T> action) throws Exception {
    int reserved = 0;
    int admitted;
    do {
      if (reserved == 0) {
        places.acquire();
        reserved = 1;
      }
      reserved += places.drainPermits();
      admitted = input.read(reserved, action);
      reserved -= admitted;
    } while (admitted > 0);
    places.release(reserved);
  }

  /** So many elements have left the stage. */
  void release(int count) {
    places.release(count);
  }

  /** Waits, after {@link #admitAll}, until every element has left. */
  void awaitEmpty() throws InterruptedException {
    places.acquire(size);
  }
}
