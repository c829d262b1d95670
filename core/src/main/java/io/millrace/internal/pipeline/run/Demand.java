package io.millrace.internal.pipeline.run;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Tells a batch stage whether every later stage that handles its lists has a free worker. */
public final class Demand {
  /*
   * While one of them has none, a list that is passed on would only wait in a link, so it may as
   * well go on filling. Otherwise a sink that is slow for each call would fall behind, on ever more
   * lists of one element.
   *
   * Each link that carries the batch's lists has a gauge. A reader counts itself in before it takes
   * and out afterwards, and signals the batch each time. Those atomic updates also order its change
   * to the link before its look for a waiter.
   */

  private final StageCondition changed;
  private final List<Gauge> gauges = new ArrayList<>();

  public Demand(StageCondition changed) {
    this.changed = changed;
  }

  /**
   * It looks at the links in the order in which a list passes them, so it misses no list that is on
   * its way.
   */
  public boolean everyStageHasAFreeWorker() {
    for (int i = 0; i < gauges.size(); i++) {
      if (gauges.get(i).readers.get() <= gauges.get(i).queue.size()) {
        return false;
      }
    }
    return true;
  }

  Gauge watch(Collection<?> queue) {
    Gauge gauge = new Gauge(queue);
    gauges.add(gauge);
    return gauge;
  }

  /** Counts the readers that are waiting on one link. */
  final class Gauge {
    private final Collection<?> queue;
    private final AtomicInteger readers = new AtomicInteger();

    private Gauge(Collection<?> queue) {
      this.queue = queue;
    }

    Demand demand() {
      return Demand.this;
    }

    void countReaders(int change) {
      readers.addAndGet(change);
      changed.signal();
    }
  }
}
