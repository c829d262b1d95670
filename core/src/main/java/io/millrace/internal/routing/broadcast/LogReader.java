package io.millrace.internal.routing.broadcast;

import static io.millrace.internal.ring.chunked.Chunk.CLOSED;

import io.millrace.QueueStats;
import io.millrace.internal.ring.chunked.Chunk;
import io.millrace.internal.ring.chunked.ChunkCursor;
import io.millrace.internal.ring.chunked.ChunkList;
import io.millrace.internal.util.IntrusiveList.Node;
import io.millrace.internal.util.stats.Stats;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One position in a {@link ChunkedLog}, which has the essay. Threads that share a reader share out
 * its elements. Its position is exact, and carries a flag once the reader has left. Its chunk is
 * only a hint, which may be behind the position.
 *
 * @param <E> the type of the elements
 */
@SuppressWarnings("ReferenceEquality") // Markers and chunks are known by identity.
public abstract class LogReader<E> extends ChunkCursor {
  private static final long JOINING = -1;

  final Node<LogReader<?>> amongEveryone = new Node<>();
  final Node<LogReader<?>> amongHolding = new Node<>();
  final boolean evicting;

  private final boolean maySkip;
  private final ChunkedLog<E> log;
  private final AtomicLong producerWaits = new AtomicLong();

  private volatile boolean enrolled;

  // Guarded by this.
  private long tailAtStart;
  private long tailAtLastLook;
  private long evicted;

  private LogReader(ChunkedLog<E> log, boolean evicting) {
    super(JOINING, log.replay == 0 ? log.tail.chunk() : log.head.chunk());
    this.log = log;
    this.evicting = evicting;
    this.maySkip = evicting || log.replay == log.capacity;
    follow(log.tail);
  }

  static <E> LogReader<E> of(ChunkedLog<E> log, boolean evicting) {
    return new PaddedLogReader<>(log, evicting);
  }

  /** Returns null only if there was nothing to read at some instant. */
  public final @Nullable E tryPoll() {
    while (true) {
      long sequence = nextToRead();
      if (isFlagged(sequence)) {
        return null;
      }
      Chunk chunk = chunk();
      Object found = chunk.get(sequence);
      if (found == chunk.taken()) {
        leaveIfPassed(chunk, sequence);
      } else if (found == null || found == CLOSED) {
        return null;
      } else if (compareAndSet(sequence, sequence + 1)) {
        return asElement(found);
      } else {
        log.afterLostRace.run();
      }
    }
  }

  /**
   * Moves a run within one chunk, with one CAS. It may move nothing although there are elements.
   * The destination must have room reserved, and run none of the user's code.
   */
  public final int tryPollRange(List<? super E> destination, int max) {
    long first = nextToRead();
    Chunk chunk = chunk();
    int count = 0;
    while (count < max && chunk.holds(first + count)) {
      Object found = chunk.get(first + count);
      if (found == null || found == CLOSED || found == chunk.taken()) {
        break;
      }
      destination.add(asElement(found));
      count++;
    }
    if (count == 0 || compareAndSet(first, first + count)) {
      return count;
    }
    for (; count > 0; count--) { // A rival was quicker.
      destination.remove(destination.size() - 1);
    }
    log.afterLostRace.run();
    return 0;
  }

  /** Returns true only if there was nothing to read at some instant. Reads are volatile. */
  public final boolean isEmpty() {
    long sequence = word();
    if (isFlagged(sequence)) {
      return true;
    }
    // The slot first: a reader that waits must not keep taking the tail's line from the producers.
    Chunk chunk = chunk();
    Object found = chunk.get(sequence);
    return found == chunk.taken() ? sequence == log.tailPosition() : !ChunkList.wasFilled(found);
  }

  /** Returns at least the number of elements that there were to read at some instant. */
  public final int backlog() {
    long sequence = word();
    return (int) Math.max(0, Math.min(log.tailPosition() - sequence, log.capacity));
  }

  public final boolean hasLeft() {
    return isFlagged(word());
  }

  public final void countProducerWait() {
    producerWaits.incrementAndGet();
  }

  /** What was left unread on leaving counts as dequeued, as after a queue's {@code clear}. */
  public final synchronized QueueStats stats() {
    int size = hasLeft() ? 0 : catchUp();
    return new Stats(
        tailAtLastLook - tailAtStart,
        evicted,
        refusals(),
        producerWaits.get(),
        waits(),
        size,
        log.capacity);
  }

  /**
   * Returns the word, having first given a reader that is joining its position. One that is not yet
   * in all its lists is in nobody's way.
   */
  final long settledWord() {
    if (word() == JOINING) {
      if (!enrolled) {
        return Long.MAX_VALUE;
      }
      compareAndSet(JOINING, Math.max(0, log.tailPosition() - log.replay));
    }
    return word();
  }

  final synchronized void start() {
    enrolled = true;
    tailAtStart = settledWord();
  }

  final synchronized void stop() {
    if (!hasLeft()) {
      long position = flag();
      tailAtLastLook = log.tailPosition();
      if (evicting) {
        evicted += Math.max(0, tailAtLastLook - log.capacity - position);
      } else { // Producers may have rushed on since the flag.
        tailAtLastLook = Math.min(tailAtLastLook, position + log.capacity);
      }
    }
  }

  /** Returns a word that was not behind the horizon at some instant. */
  private long nextToRead() {
    long sequence = word();
    if (maySkip && log.isBehindHorizon(sequence)) {
      synchronized (this) {
        if (!hasLeft()) {
          catchUp();
        }
        return word();
      }
    }
    return sequence;
  }

  /** Skips what is behind the horizon. Returns the backlog at the instant that it read the tail. */
  private int catchUp() {
    while (true) {
      long position = word();
      tailAtLastLook = log.tailPosition();
      long kept = Math.max(position, tailAtLastLook - log.capacity);
      // A holding reader is behind only if the position is stale, or as "Replay" in the essay says.
      if (kept == position ? word() == position : compareAndSet(position, kept)) {
        if (evicting) {
          evicted += kept - position;
        } else {
          tailAtStart += kept - position;
        }
        return (int) (tailAtLastLook - kept);
      }
    }
  }

  private void leaveIfPassed(Chunk chunk, long sequence) {
    if (sequence >= chunk.end && moveOn(chunk, log.after(chunk))) {
      log.dropPassedChunks();
    }
  }

  @SuppressWarnings("unchecked") // What is no marker was offered as an E.
  private E asElement(Object found) {
    return (E) found;
  }

  /** See {@link Padding}. */
  @SuppressWarnings("unused")
  private static final class PaddedLogReader<E> extends LogReader<E> {
    private long q0, q1, q2, q3, q4, q5, q6, q7;

    PaddedLogReader(ChunkedLog<E> log, boolean evicting) {
      super(log, evicting);
    }
  }
}
