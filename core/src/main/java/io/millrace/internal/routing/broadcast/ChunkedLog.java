package io.millrace.internal.routing.broadcast;

import io.millrace.internal.ring.chunked.Chunk;
import io.millrace.internal.ring.chunked.ChunkList;
import io.millrace.internal.util.IntrusiveList;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm behind a broadcast: one list of elements, which each {@link LogReader} walks.
 *
 * @param <E> the type of the elements
 */
@SuppressWarnings("ReferenceEquality") // Chunks are known by identity.
public final class ChunkedLog<E> extends ChunkList<E> {
  /*
   * One log, and a position for each reader
   *
   * Producers fill chunks as in ChunkedQueue, with one CAS of the first null slot. But reading
   * leaves a slot as it is. A reader is only a position, which a CAS moves over what it has read.
   *
   *     head                          tail
   *     [ a  b  c  d ] -> [ e  f  g  null ]
   *          ^audit  ^viewer      ^screen
   *
   * A *holding* reader holds producers back, as the LMAX Disruptor's gating sequences do. An
   * *evicting* one does not: before it reads, it skips to the *horizon*, tail - capacity. So
   * producers do nothing at all for it, and the cost of falling behind is its own.
   *
   * Invariants
   *  1. A slot goes from null to an element or CLOSED, and from an element to "taken" when it
   *     is erased. No chunk is used again, and positions only grow: there is no ABA.
   *  2. No holding reader is behind the horizon. Producers stay below a cached limit, which is
   *     `capacity` past the least of the tail and those readers' positions. All of these only grow,
   *     so an old limit is merely cautious.
   *  3. A chunk is dropped only when every reader has passed it, or the horizon has. Whoever may
   *     have made that true looks: a reader that enters the next chunk or leaves, and a producer
   *     that adds a chunk. Two readers each move before they look, so one of them sees both moves.
   *  4. A dropped chunk is erased and links to itself, so a stalled reader pins nothing through it,
   *     and starts again from the head. Of the elements that all have passed, fewer than two
   *     chunks' worth remain.
   *  5. With no reader, no element remains. The last reader to leave erases the last chunk's
   *     elements, and so does a producer that finds no reader after its insert. Each writes before
   *     it looks at the other, so one of them sees both writes.
   *
   * Joining. A new reader enters the lists and marks itself enrolled first, and reads the tail
   * for its position second. Whoever makes a limit, or drops a chunk, reads the tail first and the
   * lists second. So either it sees the reader enrolled, or the reader starts at a tail that is
   * no older than the one it used. If it meets an enrolled reader that has no position yet, it does
   * not wait, but reads the tail on its behalf. It must not do so any sooner: those who walk the
   * other list could then pass that position.
   *
   * Replay. A new reader starts `replay` elements before the tail. So limits and erasing go by that
   * place wherever the text above says the tail. If `replay` equals the capacity, such a limit
   * would allow no insert at all, so each insert looks at the readers and is then allowed without a
   * limit. A holding reader that joins during that insert
   * is then one element behind the horizon, and has read nothing. It skips that element, as if it
   * had joined just after the insert.
   *
   * Leaving flags the position. That fails each later CAS, and puts the reader ahead of everything.
   *
   * Ordering: as in ChunkedQueue; positions and lists are volatile too. A reader copies an
   * element before the CAS that passes it, since the chunk may be erased at once.
   *
   * Linearization points: an insert or a close takes effect at its CAS, and an insert with no
   * reader when it reads the count of readers. "Full" is decided when the slowest reader's position
   * is read. Joining takes effect at the read of the tail that became the position, and leaving
   * when the flag is set. A read takes effect at its CAS or, if the horizon passed the element
   * meanwhile, just before that happened. "Empty" is decided by the read of null, CLOSED or the
   * flag.
   *
   * Progress: an insert, and a holding reader's poll, are lock-free. Joining and leaving share a
   * lock. An evicting reader takes a lock of its own to skip, so that its counts always add up.
   * No producer takes either.
   */

  private final IntrusiveList<LogReader<?>> everyone = new IntrusiveList<>();
  private final IntrusiveList<LogReader<?>> holding = new IntrusiveList<>();
  private final MinSequenceScan holdingUpHead = new MinSequenceScan(everyone);
  private final MinSequenceScan holdingUpTail = new MinSequenceScan(holding);

  /** The end of the last chunk, or of one that is about to be added. The tail is not beyond it. */
  private final AtomicLong reach;

  /** How far behind the tail a new reader starts. */
  final int replay;

  /** A hint: every slot before this one has been erased. */
  private volatile long erasedBefore;

  /** Written under the lock. It counts a reader from before that has a position. */
  private volatile int readers;

  /** {@code replay} and {@code chunkLength} are at most the capacity. */
  public ChunkedLog(int capacity, int replay, int chunkLength, Runnable afterLostRace) {
    super(capacity, new Chunk(0, chunkLength), 0, afterLostRace);
    this.replay = replay;
    this.reach = new AtomicLong(chunkLength);
  }

  /** Chunks longer than the capacity would keep too many elements that all have passed. */
  public static int chunkLengthFor(int capacity) {
    return Math.min(capacity, LONGEST_CHUNK);
  }

  /**
   * Returns false if the log is full or closed. With no reader and no replay, the element is
   * dropped.
   */
  public boolean tryAppend(E element) {
    if (readers == 0 && replay == 0) {
      return !isClosed();
    }
    boolean inserted = tryOffer(element);
    if (readers == 0) {
      eraseIfNoReader();
    }
    return inserted;
  }

  /** Returns a reader that is yet to {@link #join}. Joining then allocates nothing. */
  public LogReader<E> newReader(boolean evicting) {
    return LogReader.of(this, evicting);
  }

  /**
   * A reader that comes after the close reads only the replay, which is never erased. So the log
   * does not keep it.
   */
  public synchronized void join(LogReader<E> reader) {
    if (!isClosed()) {
      readers++;
      everyone.add(reader.amongEveryone, reader);
      if (!reader.evicting) {
        holding.add(reader.amongHolding, reader);
      }
    }
    reader.start();
  }

  /** Does nothing the second time. */
  public void leave(LogReader<E> reader) {
    synchronized (this) {
      reader.stop();
      holding.remove(reader.amongHolding);
      if (everyone.remove(reader.amongEveryone)) {
        readers--;
      }
    }
    dropPassedChunks();
    eraseIfNoReader();
  }

  /** Under the lock, so that each reader that it counts gets every later insert. */
  public synchronized int readers() {
    return readers;
  }

  /** As {@link #readers}, without the lock. */
  int estimatedReaders() {
    return readers;
  }

  /** Returns about how many elements would fit now. */
  public long room() {
    long sequence = tail.position();
    return findsRoomFor(sequence) ? tail.knownLimit() - sequence : 0;
  }

  /** Returns the reader that last made the log full, unless it has left. */
  public @Nullable LogReader<?> lastInTheWay() {
    return holdingUpTail.lastFound();
  }

  @Override
  protected boolean findsRoomFor(long sequence) {
    long horizon = sequence - capacity;
    long slowest =
        holdingUpTail.leastPosition(sequence - Math.min(replay, capacity - 1), horizon + 1);
    if (slowest <= horizon) {
      return false;
    }
    tail.learnThatOtherReached(Math.min(slowest, sequence - replay));
    return true;
  }

  @Override
  protected void beforeExtending(Chunk last) {
    reach.compareAndSet(last.end, last.end + last.slots.length); // Unless a rival has.
    dropChunks(false); // Only as far as the horizon, so that a producer looks at no reader.
  }

  /** Asks {@link #reach} first, since each read of the tail takes its cache line from producers. */
  boolean isBehindHorizon(long sequence) {
    return sequence < reach.get() - capacity && sequence < tailPosition() - capacity;
  }

  MinSequenceScan newScanOfHoldingReaders() {
    return new MinSequenceScan(holding);
  }

  /** Returns whether a holding reader at this position would leave producers no room. */
  boolean wasFullAt(long position) {
    return isBehindHorizon(position - 1);
  }

  /** For a reader that has entered a chunk, or left. */
  void dropPassedChunks() {
    dropChunks(true);
  }

  /** Invariant 5. */
  private void eraseIfNoReader() {
    long end = tailPosition() - replay;
    if (readers == 0) { // So any later reader starts at `end` or beyond it.
      dropPassedChunks();
      head.chunk().erase(erasedBefore, end);
      erasedBefore = end;
    }
  }

  /** Invariants 3 and 4. */
  private void dropChunks(boolean askingReaders) {
    while (true) {
      Chunk oldest = head.chunk();
      Chunk next = oldest.next(); // If there is one, the tail has passed this chunk.
      if (next == null) {
        return;
      }
      if (!isBehindHorizon(oldest.end - 1) && !(askingReaders && allReached(oldest.end))) {
        return;
      }
      if (head.moveOn(oldest, next)) {
        oldest.unlink();
        oldest.erase();
      }
    }
  }

  private boolean allReached(long position) {
    return (replay == 0 || position <= tailPosition() - replay)
        && holdingUpHead.leastPosition(position, position) == position;
  }
}
