package io.millrace.stress.twin;

import io.millrace.BoundedQueue;
import org.jspecify.annotations.Nullable;

/** The calls that the chunk scenarios make, on the real queue or on {@link ToyChunks}. */
public interface Passage {
  boolean offer(int element);

  @Nullable Integer poll();

  void close();

  static Passage through(BoundedQueue<Integer> queue) {
    return new Passage() {
      @Override
      public boolean offer(int element) {
        return queue.offer(element);
      }

      @Override
      public @Nullable Integer poll() {
        return queue.poll();
      }

      @Override
      public void close() {
        queue.close();
      }
    };
  }
}
