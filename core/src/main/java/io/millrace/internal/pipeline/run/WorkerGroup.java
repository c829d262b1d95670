package io.millrace.internal.pipeline.run;

import java.util.ArrayList;
import java.util.List;

/**
 * The threads of one run, in the order of their stages. All are added before any starts. They are
 * walked by index, because an iterator takes memory.
 */
final class WorkerGroup {

  private final List<Worker> workers = new ArrayList<>();

  void add(Worker worker) {
    workers.add(worker);
  }

  int size() {
    return workers.size();
  }

  Worker get(int index) {
    return workers.get(index);
  }

  /** Returns how many belong to the stages before {@code position}. */
  int countBefore(int position) {
    int count = 0;
    while (count < workers.size() && workers.get(count).position() < position) {
      count++;
    }
    return count;
  }

  boolean includesThisThread() {
    for (int i = 0; i < workers.size(); i++) {
      if (workers.get(i).isThisThread()) {
        return true;
      }
    }
    return false;
  }

  /** As {@link WaitGraph#beginWait}. */
  boolean beginWait() {
    return !includesThisThread() && WaitGraph.beginWait(workers);
  }

  /** Waits for the first {@code count} to end, and returns whether they did in time. */
  boolean join(int count, long nanos) throws InterruptedException {
    long start = System.nanoTime();
    for (int i = 0; i < count; i++) {
      if (!workers.get(i).join(nanos - (System.nanoTime() - start))) {
        return false;
      }
    }
    return true;
  }

  void join() throws InterruptedException {
    for (int i = 0; i < workers.size(); i++) {
      workers.get(i).join();
    }
  }

  void joinUninterruptibly() {
    boolean interrupted = false;
    for (int i = 0; i < workers.size(); i++) {
      while (workers.get(i).thread().isAlive()) {
        try {
          workers.get(i).join();
        } catch (InterruptedException interrupt) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
