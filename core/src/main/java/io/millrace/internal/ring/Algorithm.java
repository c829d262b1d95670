package io.millrace.internal.ring;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A bare bounded queue. Each element gets the next <i>sequence</i> number, and the queue is the
 * sequences from the head up to, but not including, the tail.
 *
 * <p>An attempt, named {@code try...}, neither blocks nor wakes anyone. It fails if the queue is
 * full, empty or closed, and also if a stalled thread or a freeze is in the way: the questions
 * below tell which. One that runs out of memory has changed nothing.
 *
 * @param <E> the type of the elements
 */
public interface Algorithm<E> extends Closable {
  /** What {@link #freeze} may return of an empty queue. */
  long NOTHING_TO_FREEZE = -1;

  // Attempts

  boolean tryOffer(E element);

  @Nullable E tryPoll();

  @Nullable E tryPeek();

  /** Inserts some of the elements from index {@code from} on, perhaps none. Returns how many. */
  int tryOfferRange(E[] elements, int from);

  /** Moves up to {@code max} elements to a destination that cannot throw, and returns how many. */
  int tryPollRange(List<? super E> destination, int max);

  // Questions. A position, and a "yes", was true at some instant during the call.

  long headPosition();

  long tailPosition();

  /** Only a producer may ask. */
  boolean isFull();

  boolean isEmpty();

  /** Returns false only if each insert that has failed so far did so on a full or closed queue. */
  boolean insertsCanStall();

  /** Returns false only if each removal that has failed so far did so on an empty queue. */
  boolean removalsCanStall();

  /** As {@link #isEmpty}, for a consumer, who may have a cheaper way to tell. */
  default boolean isEmptyToConsumer() {
    return isEmpty();
  }

  default int size() {
    int size;
    do {
      size = sizeIfHeadIsStill(headPosition());
    } while (size < 0);
    return size;
  }

  /** Returns the size at an instant when the head was at {@code first}, or -1 if it has moved. */
  default int sizeIfHeadIsStill(long first) {
    long end = tailPosition();
    return headPosition() == first ? clampToCapacity(end - first) : -1;
  }

  /** A single consumer can take an element before the tail counts it; a stale head overcounts. */
  default int clampToCapacity(long count) {
    return (int) Math.max(0, Math.min(count, capacity()));
  }

  int capacity();

  /** Returns the consumers' end, whose position is cheap to read but may lag. */
  Cursor head();

  /** Returns the producers' end, likewise. */
  Cursor tail();

  // The interior. The caller lets one thread at a time use these.

  SlotReader reader();

  /** Stops consumers, and returns the head. Unless that is {@link #NOTHING_TO_FREEZE}, thaw. */
  long freeze();

  /**
   * With the head frozen at {@code first}, moves the elements in front of these rising sequences
   * over them, towards the tail.
   */
  void closeGaps(long first, long[] victims);

  /** Lets consumers go on, {@code removed} places after {@code first}. */
  void thaw(long first, int removed);
}
