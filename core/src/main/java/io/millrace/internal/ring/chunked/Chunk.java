package io.millrace.internal.ring.chunked;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The slots of some consecutive sequences in a {@link ChunkList}, and the link to the next such
 * chunk. Every access here but {@link #erase} is volatile.
 */
public final class Chunk {
  /** In the slot after the last element of a closed queue. */
  public static final Object CLOSED = new Object();

  /** In place of the first element while a removal is at work. */
  public static final Object FROZEN = new Object();

  private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);
  private static final VarHandle NEXT;

  static {
    try {
      NEXT = MethodHandles.lookup().findVarHandle(Chunk.class, "next", Chunk.class);
    } catch (ReflectiveOperationException impossible) {
      throw new ExceptionInInitializerError(impossible);
    }
  }

  /** As a link, it stands for a next slot that is CLOSED. So closing never allocates. */
  private static final Chunk LAST = new Chunk(0, 0);

  public final long first;
  public final long end;
  public final @Nullable Object[] slots;
  private volatile @Nullable Chunk next;

  public Chunk(long first, int length) {
    this.first = first;
    this.end = first + length;
    this.slots = new Object[length];
  }

  /**
   * Marks a slot whose element has left. An array that points to itself costs a collector least.
   */
  public Object taken() {
    return slots;
  }

  public boolean holds(long sequence) {
    long index = sequence - first;
    return index >= 0 && index < slots.length;
  }

  /** Reads a sequence up to {@code end}. One that is in another chunk reads as taken: look on. */
  public @Nullable Object get(long sequence) {
    return holds(sequence) ? SLOT.getVolatile(slots, (int) (sequence - first)) : outside(sequence);
  }

  /** Fails for a sequence that is in another chunk. */
  public boolean compareAndSet(long sequence, @Nullable Object expected, Object value) {
    return holds(sequence) && SLOT.compareAndSet(slots, (int) (sequence - first), expected, value);
  }

  public void set(long sequence, Object value) {
    SLOT.setVolatile(slots, (int) (sequence - first), value);
  }

  /** Returns the next chunk; this one, if it has been unlinked; or null if there is none. */
  public @Nullable Chunk next() {
    Chunk link = next;
    return link == LAST ? null : link;
  }

  /** Adds an empty chunk after this one, unless another thread has, or has closed the queue. */
  public void extend() {
    link(new Chunk(end, slots.length));
  }

  /** Fails if the sequence has been filled meanwhile. */
  public boolean closeAt(long sequence) {
    return sequence == end ? link(LAST) : compareAndSet(sequence, null, CLOSED);
  }

  /** A dead chunk in the old generation would otherwise keep every later one alive. */
  public void unlink() {
    next = this;
  }

  public void erase() {
    erase(first, end);
  }

  /** These plain writes need no ordering, because no reader will use these slots again. */
  public void erase(long from, long to) {
    long start = Math.max(from, first);
    long stop = Math.min(to, end);
    if (start < stop) {
      Arrays.fill(slots, (int) (start - first), (int) (stop - first), taken());
    }
  }

  private @Nullable Object outside(long sequence) {
    Chunk link = sequence < first ? this : next;
    if (link == null) {
      return null;
    }
    return link == LAST ? CLOSED : taken();
  }

  private boolean link(Chunk chunk) {
    return NEXT.compareAndSet(this, null, chunk);
  }
}
