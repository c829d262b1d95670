package io.millrace.internal.wait;

import io.millrace.internal.util.Checks;
import io.millrace.internal.wait.ThreadLine.Place;
import java.util.List;

/**
 * Parks a thread among the {@link WaitQueue} of several queues at once. To each queue it is a
 * sleeper like any other, and takes the same steps.
 *
 * <p>A closed queue's line is dismissed for good, and that must not keep the thread awake. So the
 * side that it looks at must itself say "proceed" of any close that matters.
 */
public final class SeveralLines extends Parking<Place[]> {
  /** One of the queues. */
  public interface Awaited extends Readiness {
    WaitQueue sleepers();
  }

  private final Awaited[] queues;

  public SeveralLines(List<? extends Awaited> queues) {
    this.queues = queues.toArray(new Awaited[0]);
  }

  @Override
  Place[] join() {
    Place[] places = new Place[queues.length];
    int joined = 0;
    try {
      for (; joined < places.length; joined++) {
        places[joined] = queues[joined].sleepers().join();
      }
      return places;
    } catch (VirtualMachineError outOfStackOrHeap) {
      leaveFirst(joined, places);
      throw outOfStackOrHeap;
    }
  }

  @Override
  void park(Readiness any, Place[] places, long nanos) {
    long watchNanos = Checks.FOREVER;
    for (int i = 0; i < places.length; i++) {
      watchNanos = Math.min(watchNanos, queues[i].sleepers().askToBeWoken(places[i]));
    }
    WaitQueue.letStoresLand(watchNanos);
    if (!any.mayProceed()) {
      parkFor(Math.min(nanos, watchNanos));
    }
  }

  @Override
  void leave(Readiness any, Place[] places) {
    leaveFirst(places.length, places);
  }

  @Override
  long wokenAfter(long startNanos) {
    long earliest = Checks.FOREVER;
    for (Awaited queue : queues) {
      earliest = Math.min(earliest, queue.sleepers().wokenAfter(startNanos));
    }
    return earliest;
  }

  private void leaveFirst(int count, Place[] places) {
    for (int i = 0; i < count; i++) {
      queues[i].sleepers().leave(queues[i], places[i]);
    }
  }
}
