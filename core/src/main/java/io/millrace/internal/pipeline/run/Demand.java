package io.millrace.internal.pipeline.run;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;

/** Tells a batch how long to keep a list that is due but not full. */
public final class Demand {
  /*
   * Such a list would only queue up while the next stage has no free worker, so it may as well go
   * on filling. Otherwise a sink that is slow for each call would fall behind, on ever more lists
   * of one element.
   *
   * That can also happen further on, behind a quick stage. But there, keeping the list delays a
   * stage that is free, and perhaps only for another's hiccup. So each list that waits further on
   * holds up the next for a short time: little at first, and more as they pile up.
   *
   * Each link that carries the batch's lists has a gauge. A reader counts itself in before it takes
   * and out afterwards, and signals the batch each time. Those atomic updates also order its change
   * to the link
   * before its look for a waiter.
   */

  private static final long NANOS_PER_WAITING_LIST = MILLISECONDS.toNanos(100);

  private final StageCondition changed;
  private final List<Gauge> gauges = new ArrayList<>();

  public Demand(StageCondition changed) {
    this.changed = changed;
  }

  public boolean nextStageIsFree() {
    Gauge next = gauges.get(0);
    return next.readers.get() > next.queue.size();
  }

  /** Returns how long after it is due a list should leave, if the next stage is free. */
  public long delayNanos() {
    long waiting = 0;
    for (int i = 0; i < gauges.size(); i++) {
      waiting += gauges.get(i).waiting.getAsLong();
    }
    return waiting * NANOS_PER_WAITING_LIST;
  }

  /**
   * The first must be for the batch's own output. {@code waiting} also counts the lists that the
   * reader has taken but not begun.
   */
  Gauge watch(Collection<?> queue, LongSupplier waiting) {
    Gauge gauge = new Gauge(queue, waiting);
    gauges.add(gauge);
    return gauge;
  }

  /** Watches one link. */
  final class Gauge {
    private final Collection<?> queue;
    private final LongSupplier waiting;
    private final AtomicInteger readers = new AtomicInteger();

    private Gauge(Collection<?> queue, LongSupplier waiting) {
      this.queue = queue;
      this.waiting = waiting;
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
