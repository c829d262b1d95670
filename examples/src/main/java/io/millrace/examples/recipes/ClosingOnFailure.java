package io.millrace.examples.recipes;

import io.millrace.Sender;

/** The wrong way and the right way for a producer to tell its consumers that it has failed. */
public final class ClosingOnFailure {
  private ClosingOnFailure() {}

  /** The automatic close comes before the catch block, so consumers see a normal end. */
  public static <E> void wrong(Iterable<E> elements, Sender<E> queue) {
    try (queue) {
      for (E element : elements) {
        queue.put(element);
      }
    } catch (InterruptedException | RuntimeException failure) {
      queue.close(failure); // Too late: the queue is closed already.
    }
  }

  /** Consumers get the elements that were inserted, and then the failure. */
  public static <E> void right(Iterable<E> elements, Sender<E> queue) throws InterruptedException {
    try {
      for (E element : elements) {
        queue.put(element);
      }
      queue.close();
    } catch (Throwable failure) {
      queue.close(failure);
      throw failure;
    }
  }
}
