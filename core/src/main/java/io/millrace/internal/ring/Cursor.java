package io.millrace.internal.ring;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * One end of a queue: the sequence number of the next element to pass it, on a cache line of its
 * own. Beside it is that end's last known limit, which saves a look at the other end's line.
 *
 * <p>The cursor's <i>word</i> is its position plus one flag, which {@link ArrayRing} uses: "closed"
 * on the tail, "frozen" on the head. A flagged word is greater than any limit and equal to no
 * position, so it fails the limit test and the CAS that an operation makes anyway. At a billion
 * elements a second, a position would need 146 years to reach the flag.
 */
public abstract class Cursor extends Padding {
  private static final long FLAG = 1L << 62;
  private static final VarHandle WORD;
  private static final VarHandle LIMIT;

  private static final VarHandle REFUSALS;
  private static final VarHandle WAITS;

  static {
    try {
      WORD = MethodHandles.lookup().findVarHandle(Cursor.class, "word", long.class);
      LIMIT = MethodHandles.lookup().findVarHandle(Cursor.class, "limit", long.class);
      REFUSALS = MethodHandles.lookup().findVarHandle(Cursor.class, "refusals", long.class);
      WAITS = MethodHandles.lookup().findVarHandle(Cursor.class, "waits", long.class);
    } catch (ReflectiveOperationException impossible) {
      throw new ExceptionInInitializerError(impossible);
    }
  }

  private volatile long word;

  @SuppressWarnings("unused") // Reached through LIMIT.
  private long limit;

  // Only this end's threads count, so they share its line and slow nobody else.
  private volatile long refusals;
  private volatile long waits;

  private final boolean shared;
  private Cursor other = this;
  private int lead;

  protected Cursor(long position, boolean shared) {
    WORD.set(this, position); // Spares a fence. Pairs with whatever shares the new cursor.
    this.shared = shared;
  }

  /** Keeps the head behind the tail, and the tail within the capacity. Call before sharing them. */
  public static void join(Cursor head, Cursor tail, int capacity) {
    head.other = tail;
    tail.other = head;
    tail.lead = capacity;
  }

  /** Makes this one of several heads behind {@code tail}. Call before sharing it. */
  public final void follow(Cursor tail) {
    other = tail;
  }

  public static boolean isFlagged(long word) {
    return word >= FLAG;
  }

  public static long positionOf(long word) {
    return word & ~FLAG;
  }

  /** Returns whether several threads may use this end at once. If so, each success is a CAS. */
  public final boolean isShared() {
    return shared;
  }

  /** Returns whether this end can move on by so many without a look at the other. */
  public final boolean knowsOfRun(int count) {
    return word + count <= knownLimit();
  }

  public final void countRefusal() {
    REFUSALS.getAndAdd(this, 1L);
  }

  public final void countWait() {
    WAITS.getAndAdd(this, 1L);
  }

  public final long refusals() {
    return refusals;
  }

  public final long waits() {
    return waits;
  }

  public final long word() {
    return word;
  }

  public final long position() {
    return positionOf(word);
  }

  /** Moves on from a position that other threads may be claiming too. */
  public final boolean compareAndSet(long expected, long position) {
    return WORD.compareAndSet(this, expected, position);
  }

  /** Moves the cursor and clears the flag. No later volatile read can overtake this write. */
  public final void setVolatile(long position) {
    word = position;
  }

  /** Pairs with any read of the word, which then sees the slots as this thread left them. */
  public final void setRelease(long position) {
    WORD.setRelease(this, position);
  }

  /** Raises the flag, and returns the position at which that stops the cursor. */
  public final long flag() {
    return positionOf((long) WORD.getAndBitwiseOr(this, FLAG));
  }

  /** Returns whether the other end lets this one pass {@code sequence}. */
  public final boolean mayPass(long sequence) {
    return sequence < knownLimit() || sequence < freshLimit();
  }

  /** For an end that one thread has to itself, which has found that out from the slots. */
  public final void learnThatOtherReached(long position) {
    LIMIT.setRelease(this, position + lead); // Pairs with knownLimit.
  }

  /** Returns how many of the {@code max} sequences from {@code first} on this end may pass. */
  public final int run(long first, int max) {
    long known = knownLimit();
    long end = first + max <= known ? known : freshLimit();
    return (int) Math.max(0, Math.min(max, end - first));
  }

  /**
   * Returns the free slots, on the tail, or the elements, on the head. It reads this end first, so
   * it may overstate, but zero or less was true at the instant it read the other.
   */
  public final long available() {
    long position = position();
    return freshLimit() - position;
  }

  /**
   * Pairs with the store in {@link #freshLimit}: we see the slots as the storing thread saw them.
   */
  public final long knownLimit() {
    return (long) LIMIT.getAcquire(this);
  }

  private long freshLimit() {
    long fresh = other.position() + lead;
    if (fresh != knownLimit()) { // An idle side must not keep dirtying its line.
      // Pairs with knownLimit. A race may leave an older limit, which is merely cautious.
      LIMIT.setRelease(this, fresh);
    }
    return fresh;
  }
}
