package io.millrace.internal.ring.chunked;

import static io.millrace.internal.ring.chunked.Chunk.CLOSED;
import static java.util.Objects.requireNonNull;

import io.millrace.internal.ring.Closable;
import io.millrace.internal.ring.Cursor;
import org.jspecify.annotations.Nullable;

/**
 * The producers' half of a list of chunks: filling the first null slot, adding a chunk, and
 * closing. A subclass says when there is room, and moves the head. {@link ChunkedQueue} has the
 * essay.
 *
 * @param <E> the type of the elements
 */
@SuppressWarnings("ReferenceEquality") // Markers and chunks are known by identity.
public abstract class ChunkList<E> implements Closable {
  /** A kilobyte: long enough to make links rare, and short enough to keep in an empty queue. */
  protected static final int LONGEST_CHUNK = 256;

  public final ChunkCursor head;
  public final ChunkCursor tail;
  public final int capacity;
  public final Runnable afterLostRace;

  protected ChunkList(int capacity, Chunk chunk, long origin, Runnable afterLostRace) {
    this.head = ChunkCursor.at(origin, chunk);
    this.tail = ChunkCursor.at(origin, chunk);
    this.capacity = capacity;
    this.afterLostRace = afterLostRace;
    Cursor.join(head, tail, capacity);
  }

  /** Asked of a sequence that is not below the tail's known limit. False must mean "full". */
  protected abstract boolean findsRoomFor(long sequence);

  /** Called by a producer that has found the last chunk filled, before it adds another. */
  protected void beforeExtending(Chunk last) {}

  public final boolean tryOffer(E element) {
    for (long sequence = tail.position(); hasRoomFor(sequence); sequence = tailPosition()) {
      Chunk chunk = tail.chunk();
      if (chunk.compareAndSet(sequence, null, element)) {
        tail.setRelease(sequence + 1); // Pairs with any read of the hint: the slot is filled.
        return true;
      }
      Object found = chunk.get(sequence);
      if (found == CLOSED) {
        return false;
      } else if (found == null) {
        beforeExtending(chunk);
        chunk.extend(); // We are at the end of the last chunk.
      } else if (chunk.holds(sequence)) {
        afterLostRace.run(); // A rival has filled the slot.
      }
    }
    return false;
  }

  public final long tailPosition() {
    long sequence = tail.position();
    while (true) {
      Chunk chunk = tail.chunk();
      sequence = Math.max(sequence, chunk.first);
      while (sequence < chunk.end && wasFilled(chunk.get(sequence))) {
        sequence++;
      }
      if (sequence < chunk.end || chunk.next() == null) {
        return sequence;
      }
      tail.moveOn(chunk, after(chunk));
    }
  }

  public final boolean isFull() {
    return !hasRoomFor(tailPosition());
  }

  public final int capacity() {
    return capacity;
  }

  public final Cursor tail() {
    return tail;
  }

  /** An insert of CLOSED that ignores the capacity. */
  @Override
  public final void close() {
    while (!isClosed()) {
      long sequence = tailPosition();
      tail.chunk().closeAt(sequence);
    }
  }

  @Override
  public final boolean isClosed() {
    long sequence = tailPosition();
    return tail.chunk().get(sequence) == CLOSED;
  }

  /** For a chunk that is known to have a successor. */
  public final Chunk after(Chunk chunk) {
    Chunk next = requireNonNull(chunk.next());
    return next == chunk ? head.chunk() : next;
  }

  public static boolean wasFilled(@Nullable Object found) {
    return found != null && found != CLOSED;
  }

  private boolean hasRoomFor(long sequence) {
    return sequence < tail.knownLimit() || findsRoomFor(sequence);
  }
}
