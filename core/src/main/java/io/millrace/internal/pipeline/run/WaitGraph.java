package io.millrace.internal.pipeline.run;

import java.util.List;

/** Knows which workers wait for which, in all runs, and refuses a wait that could never end. */
final class WaitGraph {
  /*
   * A worker that cancels or awaits a run waits for all of that run's workers. If one of those is
   * the worker itself, or waits for it through any number of runs, they would deadlock.
   *
   * Invariant: the recorded waits form no cycle, because each is checked and recorded under one
   * monitor. So of the waits that would close a cycle, just the last is refused.
   *
   * Nobody waits for a thread that is no worker, so its waits are not recorded. Nothing here
   * allocates, since runs may cancel each other because the heap is full.
   */

  private static final List<Worker> NOBODY = List.of();

  private static long searches;

  private WaitGraph() {}

  /** Loading a class takes memory, so a run calls this while there is some. */
  static void load() {}

  /** Returns whether the calling thread may wait for them. If so, it must call {@link #endWait}. */
  static boolean beginWait(List<Worker> group) {
    Worker current = Worker.current();
    return current == null || noteUnlessCycle(current, group);
  }

  static void endWait() {
    Worker current = Worker.current();
    if (current != null) {
      noteUnlessCycle(current, NOBODY);
    }
  }

  private static synchronized boolean noteUnlessCycle(Worker waiter, List<Worker> group) {
    searches++;
    if (leadsToThisThread(group)) {
      return false;
    }
    waiter.awaited = group;
    return true;
  }

  /** Each group is searched once, though all the workers of another may wait for it. */
  private static boolean leadsToThisThread(List<Worker> group) {
    if (group.isEmpty() || group.get(0).lastSearch == searches) {
      return false;
    }
    group.get(0).lastSearch = searches;
    for (int i = 0; i < group.size(); i++) {
      if (group.get(i).isThisThread() || leadsToThisThread(group.get(i).awaited)) {
        return true;
      }
    }
    return false;
  }
}
