package io.millrace.examples.jobs;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.millrace.Sender;
import io.millrace.pipeline.Pipeline;
import java.util.List;

/** Sets aside the elements on which a parallel stage fails, so that the run goes on. */
public final class DeadLetters {
  /** An element, and why it could not be mapped. */
  public record Failed<T>(T element, Exception cause) {}

  private DeadLetters() {}

  /**
   * Maps on four threads and keeps the order. While {@code deadLetters} is full, the stage waits,
   * and after five seconds the run fails.
   *
   * <p>If {@code mapper} turns an interrupt into another exception, it should set the thread's
   * interrupt flag again. Otherwise a cancel makes its element a dead letter.
   */
  public static <T, R> Pipeline<R> map(
      Pipeline<T> input, Pipeline.Mapper<T, R> mapper, Sender<Failed<T>> deadLetters) {
    return input
        .map(4, element -> tryToMap(element, mapper, deadLetters))
        .flatMap(results -> results);
  }

  private static <T, R> List<R> tryToMap(
      T element, Pipeline.Mapper<T, R> mapper, Sender<Failed<T>> deadLetters) throws Exception {
    try {
      return List.of(mapper.apply(element));
    } catch (InterruptedException stop) {
      throw stop; // The run is stopping, and the element is not to blame.
    } catch (Exception failure) {
      // With no time-out, a cancel whose interrupt the mapper has used up could wait for ever.
      if (!deadLetters.offer(new Failed<>(element, failure), 5, SECONDS)) {
        throw new IllegalStateException("No room among the dead letters", failure);
      }
      return List.of();
    }
  }
}
