package io.millrace.internal.pipeline.stages.parallel;

import io.millrace.internal.pipeline.run.Link;
import io.millrace.internal.pipeline.run.Stage;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Takes results from any threads in any order, and writes them to a link in the order of their
 * slots.
 */
final class ReorderBuffer<R> {
  /*
   * The slots are in a linked list of segments, one for each batch of input, so memory follows the
   * elements in flight. A segment has one more slot at its end, for the link to the next.
   *
   * The right to write is a token, which lies in the slot that is due next. A worker that finds its
   * slot empty leaves its result there and goes. One that finds the token writes its own result and
   * all that are waiting behind it, and leaves the token in the first empty slot. Both leave things
   * by a CAS from null, so of two that meet at a slot, the later sees the earlier and does the
   * writing. That CAS also orders one writer's calls before the next one's. A new segment meets the
   * token at the link in the same way.
   */

  private static final Object TOKEN = new Object();

  /** The slots for the results of one batch. */
  static final class Segment {
    private final AtomicReferenceArray<@Nullable Object> slots;
    private final int link;

    Segment(int results) {
      this.slots = new AtomicReferenceArray<>(results + 1);
      this.link = results;
    }

    /** Returns what the slot held, or null if it was empty and now holds {@code value}. */
    private @Nullable Object leaveOrFind(int slot, Object value) {
      Object found = slots.get(slot);
      return found != null ? found : slots.compareAndExchange(slot, null, value);
    }

    private void clear(int slot) {
      slots.setPlain(slot, null); // Only discardAll reads it again, after every worker has ended.
    }
  }

  private final Link<R> output;
  private final Runnable afterEachResult;

  /** The segment that has the token. Only the token's holder writes it. */
  private Segment oldest = new Segment(0);

  /** Only the thread that appends uses it. */
  private Segment newest = oldest;

  ReorderBuffer(Stage stage, Link<R> output, Runnable afterEachResult) {
    this.output = output;
    this.afterEachResult = afterEachResult;
    // The JVM allocates when it first runs each of these, which on a full heap would lose a result.
    oldest.clear(0);
    oldest.leaveOrFind(0, TOKEN);
    stage.atEnd(this::discardAll);
  }

  /**
   * For one thread at a time, before any of the segment's results is delivered. It allocates
   * nothing.
   */
  void append(Segment segment) {
    if (newest.leaveOrFind(newest.link, segment) != null) {
      oldest = segment;
      segment.leaveOrFind(0, TOKEN);
    }
    newest = segment;
  }

  /** Takes over {@code result}, even if it throws. */
  void deliver(Segment segment, int index, R result) {
    if (segment.leaveOrFind(index, result) == null) {
      return;
    }
    Segment current = segment;
    int slot = index;
    for (Object due = result; due != null; due = current.leaveOrFind(slot, TOKEN)) {
      current.clear(slot);
      if (slot == current.link) {
        current = (Segment) due;
        oldest = current;
        slot = 0;
      } else {
        output.put(asResult(due));
        afterEachResult.run();
        slot++;
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // The token is known by its identity.
  private void discardAll() {
    for (Object next = oldest;
        next instanceof Segment segment;
        next = segment.slots.get(segment.link)) {
      for (int slot = 0; slot < segment.link; slot++) {
        Object left = segment.slots.get(slot);
        if (left != null && left != TOKEN) {
          segment.clear(slot);
          output.discard(asResult(left));
        }
      }
    }
  }

  @SuppressWarnings("unchecked") // Apart from the token and the link, a slot holds only a result.
  private R asResult(Object found) {
    return (R) found;
  }
}
