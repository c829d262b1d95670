package io.millrace.internal.pipeline.stages.parallel;

import io.millrace.internal.pipeline.run.Link;
import io.millrace.internal.pipeline.run.Stage;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** Takes numbered results from any threads in any order, and writes them to a link in order. */
final class ReorderBuffer<R> {
  /*
   * The right to write is a baton. It lies in the slot of the result that is due next. A worker
   * that finds its slot empty leaves its result there and goes. One that finds the baton writes its
   * own result and all that are waiting behind it, and leaves the baton in the first empty slot.
   * Both leave things by a CAS from null, so of two that meet at a slot, the later sees the earlier
   * and does the writing. That CAS also orders one writer's calls before the next one's.
   *
   * Invariant: the InFlightLimit admits number n + size only after number n has left, so no two
   * results want the same slot.
   */

  private static final Object BATON = new Object();

  private final Link<R> output;
  private final InFlightLimit inFlight;
  private final AtomicReferenceArray<@Nullable Object> slots;

  ReorderBuffer(Stage stage, Link<R> output, InFlightLimit inFlight) {
    this.output = output;
    this.inFlight = inFlight;
    this.slots = new AtomicReferenceArray<>(inFlight.size());
    // The JVM allocates when it first runs each of these, which on a full heap would lose a result.
    clear(0);
    leaveOrFind(0, BATON);
    stage.atEnd(this::discardAll);
  }

  /** Takes over {@code result}, even if it throws. */
  void deliver(long number, R result) {
    int slot = (int) (number % slots.length());
    if (leaveOrFind(slot, result) == null) {
      return;
    }
    for (Object due = result; due != null; due = leaveOrFind(slot, BATON)) {
      clear(slot);
      output.put(asResult(due));
      inFlight.release();
      slot = slot + 1 == slots.length() ? 0 : slot + 1;
    }
  }

  /** Returns what the slot held, or null if it was empty and now holds {@code value}. */
  private @Nullable Object leaveOrFind(int slot, Object value) {
    Object found = slots.get(slot);
    return found != null ? found : slots.compareAndExchange(slot, null, value);
  }

  private void clear(int slot) {
    slots.setPlain(slot, null); // Pairs with the slot's next user through the limit's release.
  }

  @SuppressWarnings("ReferenceEquality") // The baton is known by its identity.
  private void discardAll() {
    for (int slot = 0; slot < slots.length(); slot++) {
      Object left = slots.get(slot);
      if (left != null && left != BATON) {
        clear(slot);
        output.discard(asResult(left));
      }
    }
  }

  @SuppressWarnings("unchecked") // A slot holds nothing else, bar the baton.
  private R asResult(Object found) {
    return (R) found;
  }
}
