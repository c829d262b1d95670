package io.millrace.stress.twin;

import static io.millrace.stress.twin.Flaw.PLAIN_SLOTS;

/**
 * One deliberate mistake. Search {@link ToyRing}, {@link ToyChunks}, {@link ToyLog} and {@link
 * ToySelect} for a name to see the line that it changes.
 */
public enum Flaw {
  /** The sound toy, which must pass: so a twin fails for its flaw and for nothing else. */
  NONE,

  /** Slots are plain, so nothing orders an element's fields before the element. */
  PLAIN_SLOTS,

  /** The consumer passes a slot as soon as the tail has, and does not wait for its element. */
  COUNTER_BEFORE_ELEMENT,

  /** A cursor is read and then written, so two threads can claim one sequence. */
  CLAIM_WITHOUT_CAS,

  /** The producer does not wait for the last lap's consumer to clear the slot. */
  NO_VACANCY_CHECK,

  /** A slot that another thread is half-way through is reported as "full" or "empty". */
  GIVES_UP_ON_STALL,

  /** The size is the tail at one instant minus the head at another. */
  SIZE_FROM_TWO_INSTANTS,

  /** Peek does not check that the head stood still while it read the slot. */
  PEEK_WITHOUT_RECHECK,

  /** A waiter registers and parks without looking again. */
  NO_SECOND_LOOK,

  /** The cursor moves by a release store, which the look for waiters can overtake. */
  WAKE_WITHOUT_FENCE,

  /** Close only sets a flag, which a producer may have read just before. */
  CLOSE_BESIDE_THE_TAIL,

  /** A waiter looks for an interrupt after it has removed an element. */
  INTERRUPT_AFTER_TAKING,

  /** An interior removal moves elements while consumers run. */
  REMOVE_WITHOUT_FREEZE,

  /** The link to a new chunk is read and then written, so two producers can each add one. */
  LINK_WITHOUT_CAS,

  /** A producer says "full" on the word of the head's hint, which may have stepped back. */
  TRUSTS_HEAD_HINT,

  /** A chunk that the head has left links to null, and so looks like the last. */
  UNLINK_TO_NULL,

  /**
   * With the last chunk full, close only sets a flag, which a producer may have read just before.
   */
  CLOSE_BESIDE_THE_LINK,

  /** A new subscription reads the tail before producers can see it. */
  POSITION_BEFORE_ROSTER,

  /** A subscription looks for a waiting producer, and only then gets out of its way. */
  WAKE_BEFORE_LEAVING,

  /** An evicting subscription skips by a plain write, over an element that was just taken. */
  SKIP_WITHOUT_CAS,

  /** A subscription sets the log's flag before it sets its own. */
  SHARED_FLAG_FIRST,
  /** A subscriber that finds its element without parking does not wake the next in the relay. */
  RELAY_ONLY_AFTER_PARK,
  /** An insert that signals a select does not also wake a thread that reads the queue directly. */
  OBSERVER_USES_WAKE_UP;

  /** x86 keeps stores in order, so there only an unlucky compilation can expose plain slots. */
  public boolean showsOnEveryProcessor() {
    return this != PLAIN_SLOTS;
  }
}
