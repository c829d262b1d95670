package io.millrace.internal.ring.chunked;

import io.millrace.internal.ring.Cursor;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** A place in a {@link ChunkList}: a cursor, with the chunk to look in on the same line. */
public abstract class ChunkCursor extends Cursor {
  private static final VarHandle CHUNK;

  static {
    try {
      CHUNK = MethodHandles.lookup().findVarHandle(ChunkCursor.class, "chunk", Chunk.class);
    } catch (ReflectiveOperationException impossible) {
      throw new ExceptionInInitializerError(impossible);
    }
  }

  @SuppressWarnings("NullAway.Init") // Set through CHUNK.
  private volatile Chunk chunk;

  protected ChunkCursor(long position, Chunk chunk) {
    super(position, true);
    CHUNK.set(this, chunk); // Pairs as in the constructor of Cursor.
  }

  static ChunkCursor at(long position, Chunk chunk) {
    return new PaddedChunkCursor(position, chunk);
  }

  /** Read the position first. It is then at most this chunk's end. */
  public final Chunk chunk() {
    return chunk;
  }

  public final boolean moveOn(Chunk from, Chunk to) {
    return CHUNK.compareAndSet(this, from, to);
  }

  /** See {@link Padding}. */
  @SuppressWarnings("unused")
  private static final class PaddedChunkCursor extends ChunkCursor {
    private long q0, q1, q2, q3, q4, q5, q6, q7;

    PaddedChunkCursor(long position, Chunk chunk) {
      super(position, chunk);
    }
  }
}
