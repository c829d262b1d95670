package io.millrace.internal.wait;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Threads in order of arrival. Joining and leaving take a lock, since those threads are blocking
 * anyway; looking and unparking take none. Only joining allocates, so a full heap cannot keep a
 * thread in the line that has gone.
 */
final class ThreadLine {
  private volatile @Nullable Place first;
  private @Nullable Place last;

  /** Set before the walk that unparks everyone. */
  private volatile boolean dismissed;

  /** One thread's place. */
  static final class Place {
    private final Thread thread = Thread.currentThread();
    private volatile @Nullable Place next;
    private @Nullable Place previous;
    private volatile boolean answered;

    /** When the thread began to wait for its next call. Only that thread uses it. */
    long askedAtNanos;

    /** Returns true the first time, and then once after the place has been called. */
    boolean answerCall() {
      boolean called = !answered;
      if (called) {
        answered = true;
      }
      return called;
    }
  }

  synchronized Place join() {
    Place place = new Place();
    place.previous = last;
    linkAfter(last, place);
    last = place;
    return place;
  }

  synchronized void leave(Place place) {
    Place next = place.next;
    linkAfter(place.previous, next);
    if (next == null) {
      last = place.previous;
    } else {
      next.previous = place.previous;
    }
    // A dead place in the old generation would keep every later one alive through its links.
    place.previous = null;
    if (!dismissed) { // Or the walk may be passing over it.
      place.next = null;
    }
  }

  boolean isEmpty() {
    return first == null;
  }

  boolean isDismissed() {
    return dismissed;
  }

  boolean isFirst(Place place) {
    return first == place;
  }

  void callFirst() {
    Place place = first;
    if (place != null) {
      place.answered = false;
      LockSupport.unpark(place.thread);
    }
  }

  /** Does so once. A thread that joins too late for it finds the line dismissed. */
  void unparkAll() {
    if (dismissed) {
      return;
    }
    dismissed = true;
    try {
      for (Place place = first; place != null; place = place.next) {
        LockSupport.unpark(place.thread);
      }
    } catch (VirtualMachineError outOfStackOrHeap) {
      dismissed = false; // So that another call can finish the job.
      throw outOfStackOrHeap;
    }
  }

  private void linkAfter(@Nullable Place before, @Nullable Place place) {
    if (before == null) {
      first = place;
    } else {
      before.next = place;
    }
  }
}
