package io.millrace.internal.ring.chunked;

import static io.millrace.internal.ring.Algorithm.NOTHING_TO_FREEZE;
import static io.millrace.internal.ring.chunked.Chunk.CLOSED;
import static io.millrace.internal.ring.chunked.Chunk.FROZEN;
import static java.util.Objects.requireNonNull;

import io.millrace.internal.ring.Algorithm;
import io.millrace.internal.ring.Cursor;
import io.millrace.internal.ring.SlotReader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm behind {@code lockFree}. Its inserts are in {@link ChunkList}.
 *
 * @param <E> the type of the elements
 */
@SuppressWarnings("ReferenceEquality") // Markers and chunks are known by identity.
public final class ChunkedQueue<E> extends ChunkList<E> implements Algorithm<E> {
  /*
   * One CAS, on a slot that is used once
   *
   * The slots are in a linked list of short arrays, the chunks. An offer is a CAS of the first null
   * slot to its element; a poll is a CAS of the first untaken slot to "taken".
   *
   *     [ taken taken  a  b ] -> [ c  d  null null ]
   *                    ^head             ^tail
   *
   * ArrayRing claims a slot and then fills it, and nobody can pass a thread that stops in between.
   * Here one step does both. Fresh arrays are also faster than an old one: they are in the
   * producer's cache, and a collector need not track what is stored in a young object.
   *
   * Invariants
   *  1. Across the chunks the slots read: taken ones, elements, perhaps CLOSED, nulls. The first
   *     element may be FROZEN for a while.
   *  2. A slot never goes back to null, nor from taken or CLOSED to anything, and no chunk is used
   *     again. So a CAS that was prepared long ago either fails or is still right: there is no ABA.
   *  3. The cursors are hints. They may lag, or step back when a slow thread stores an old value,
   *     but every slot before the head's is taken, and every slot before the tail's was filled. So
   *     each answer comes from scanning on from a hint. A cursor's chunk only moves forwards.
   *  4. A slot is filled only after the slot `capacity` before it was seen to be taken.
   *  5. A chunk links to itself only after the head has left it. Who meets such a link starts again
   *     from the head, as in the JDK's ConcurrentLinkedQueue.
   *
   * A chunk answers for the sequence just after its last slot too: null if it is the last chunk,
   * CLOSED if the queue was closed there, and otherwise "taken", which sends the caller on.
   *
   * Ordering: slots and links are volatile. The CAS of an element and the read that finds it are
   * the happens-before edge that users rely on. A hint is a release store after its CAS.
   *
   * Linearization points: a success, and a close, has its own at its CAS. "Empty" has its own at
   * the read of null or CLOSED after taken slots, and "full" at the read that ends the scan for the
   * head.
   *
   * Progress: offer and poll are lock-free. A loop goes round again only because some thread has
   * filled or taken a slot, or moved on to a new chunk. The exception is a freeze, which fails
   * every poll until the removal is done.
   */

  private static final int SHORTEST_CHUNK = 32;

  /** What the FROZEN marker stands for. Only the thread that froze the head uses it. */
  private @Nullable Object frozenElement;

  /** Set before the first freeze, so a poll that has seen FROZEN then sees this too. */
  private volatile boolean everFrozen;

  /**
   * {@code chunkLength} is a power of two. {@code origin} is the first sequence: 0, except in tests
   * of large counters.
   */
  public ChunkedQueue(int capacity, int chunkLength, long origin, Runnable afterLostRace) {
    super(capacity, new Chunk(origin & -chunkLength, chunkLength), origin, afterLostRace);
  }

  /** A program may have a small queue for each connection, so those get short chunks. */
  public static int chunkLengthFor(int capacity) {
    return Integer.highestOneBit(Math.max(SHORTEST_CHUNK, Math.min(capacity, LONGEST_CHUNK)));
  }

  @Override
  public @Nullable E tryPoll() {
    for (long sequence = head.position(); ; sequence = headPosition()) {
      Chunk chunk = head.chunk();
      Object found = chunk.get(sequence);
      if (found != chunk.taken()) {
        E element = asElement(found);
        if (element == null) {
          return null;
        }
        if (chunk.compareAndSet(sequence, element, chunk.taken())) {
          head.setRelease(sequence + 1); // Pairs with any read of the hint: the slot is taken.
          return element;
        }
        afterLostRace.run();
      }
    }
  }

  @Override
  public long headPosition() {
    long sequence = head.position();
    while (true) {
      Chunk chunk = head.chunk();
      sequence = Math.max(sequence, chunk.first);
      while (sequence < chunk.end && chunk.get(sequence) == chunk.taken()) {
        sequence++;
      }
      Chunk next = sequence < chunk.end ? null : chunk.next();
      if (next == null) {
        return sequence;
      }
      if (head.moveOn(chunk, next)) {
        chunk.unlink();
      }
    }
  }

  /** A CAS an element, since a claimed range would be work that no other thread could finish. */
  @Override
  public int tryOfferRange(E[] elements, int from) {
    long first = tailPosition();
    Chunk chunk = tail.chunk();
    int room = tail.run(first, elements.length - from);
    int count = 0;
    while (count < room && chunk.compareAndSet(first + count, null, elements[from + count])) {
      count++;
    }
    tail.setRelease(first + count); // Pairs as in tryOffer.
    return count;
  }

  @Override
  public int tryPollRange(List<? super E> destination, int max) {
    for (int count = 0; count < max; count++) {
      E element = tryPoll();
      if (element == null) {
        return count;
      }
      destination.add(element);
    }
    return max;
  }

  @Override
  public @Nullable E tryPeek() {
    return asElement(firstUntaken());
  }

  @Override
  public boolean isEmpty() {
    return !wasFilled(firstUntaken());
  }

  @Override
  public boolean insertsCanStall() {
    return false;
  }

  @Override
  public boolean removalsCanStall() {
    return everFrozen;
  }

  /** One look at the hinted slot nearly always settles it, without the loops of a scan. */
  @Override
  public boolean isEmptyToConsumer() {
    long sequence = head.position();
    return head.chunk().get(sequence) == null || isEmpty();
  }

  @Override
  public Cursor head() {
    return head;
  }

  @Override
  public SlotReader reader() {
    return new Reader();
  }

  @Override
  public long freeze() {
    if (!everFrozen) {
      everFrozen = true;
    }
    while (true) {
      long sequence = headPosition();
      Chunk chunk = head.chunk();
      Object found = chunk.get(sequence);
      if (!wasFilled(found)) {
        return NOTHING_TO_FREEZE;
      }
      if (found != chunk.taken() && chunk.compareAndSet(sequence, found, FROZEN)) {
        frozenElement = found;
        return sequence;
      }
    }
  }

  /**
   * Nobody looks past the FROZEN slot for more than a null, so the rest can change in any order.
   */
  @Override
  public void closeGaps(long first, long[] victims) {
    long last = victims[victims.length - 1];
    if (last == first) {
      return; // Nothing is in front of it, and the thaw marks its slot as taken.
    }
    ChunkSlide slide = new ChunkSlide(head.chunk(), last);
    slide.closeGaps(first, victims);
    long newFirst = first + victims.length;
    for (long vacated = first + 1; vacated < newFirst; vacated++) {
      Chunk chunk = slide.chunkOf(vacated);
      chunk.set(vacated, chunk.taken());
    }
    if (victims[0] != first) { // The slide moved the marker in place of the first element.
      slide.chunkOf(newFirst).set(newFirst, requireNonNull(frozenElement));
    }
  }

  @Override
  public void thaw(long first, int removed) {
    Chunk chunk = head.chunk();
    chunk.set(first, removed > 0 ? chunk.taken() : requireNonNull(frozenElement));
    frozenElement = null;
    head.setRelease(headPosition()); // Pairs as in tryPoll. It lets go of the emptied chunks.
  }

  /** The head's hint can show that there is room, but only a scan can show that there is none. */
  @Override
  protected boolean findsRoomFor(long sequence) {
    return tail.mayPass(sequence) || sequence < headPosition() + capacity;
  }

  private @Nullable Object firstUntaken() {
    while (true) {
      long sequence = headPosition();
      Chunk chunk = head.chunk();
      Object found = chunk.get(sequence);
      if (found != chunk.taken()) {
        return found;
      }
    }
  }

  @SuppressWarnings("unchecked") // What is no marker was offered as an E.
  private @Nullable E asElement(@Nullable Object untaken) {
    return untaken == CLOSED || untaken == FROZEN ? null : (E) untaken;
  }

  /** Keeps its place in the list, so that a walk is linear. It pins one chunk at most. */
  private final class Reader implements SlotReader {
    private Chunk chunk = head.chunk();

    @Override
    public @Nullable Object get(long sequence) {
      moveTo(sequence);
      return unfrozen(chunk.get(sequence));
    }

    @Override
    public boolean copy(long first, @Nullable Object[] destination, int count) {
      long end = first + count;
      for (long from = first; from < end; from = chunk.end) {
        moveTo(from);
        long start = Math.max(from, chunk.first); // Later only if the head has passed `from`.
        if (start < end) {
          int length = (int) (Math.min(end, chunk.end) - start);
          System.arraycopy(
              chunk.slots, (int) (start - chunk.first), destination, (int) (start - first), length);
        }
      }
      if (count > 0) {
        destination[0] = unfrozen(destination[0]);
      }
      return false;
    }

    private void moveTo(long sequence) {
      if (sequence < chunk.first) {
        chunk = head.chunk();
      }
      while (sequence >= chunk.end) {
        chunk = after(chunk);
      }
    }

    private @Nullable Object unfrozen(@Nullable Object found) {
      return found == FROZEN ? frozenElement : found;
    }
  }
}
