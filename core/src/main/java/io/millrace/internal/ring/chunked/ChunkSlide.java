package io.millrace.internal.ring.chunked;

import static java.util.Objects.requireNonNull;

import io.millrace.internal.ring.Slide;
import org.jspecify.annotations.Nullable;

/** A slide over a {@link ChunkedQueue} whose head is frozen, so that no chunk can be unlinked. */
final class ChunkSlide extends Slide {
  private final Chunk[] chunks;

  /** Covers the sequences from the head's chunk up to {@code last}. */
  ChunkSlide(Chunk start, long last) {
    super(0, start.slots.length - 1);
    chunks = new Chunk[indexOf(last, start) + 1];
    for (int i = 0; i < chunks.length; i++) {
      chunks[i] = i == 0 ? start : requireNonNull(chunks[i - 1].next());
    }
  }

  Chunk chunkOf(long sequence) {
    return chunks[indexOf(sequence, chunks[0])];
  }

  @Override
  protected @Nullable Object[] arrayOf(long sequence) {
    return chunkOf(sequence).slots;
  }

  private static int indexOf(long sequence, Chunk start) {
    return (int) ((sequence - start.first) / start.slots.length);
  }
}
