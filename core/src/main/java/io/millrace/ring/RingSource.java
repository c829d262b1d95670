package io.millrace.ring;

import io.millrace.Receiver;
import io.millrace.internal.routing.select.Selectable;
import io.millrace.internal.routing.select.Selectables;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.Deadline;
import io.millrace.internal.wait.WaitQueue;
import org.jspecify.annotations.Nullable;

/** A ring as a select sees it. */
final class RingSource<E> implements Selectable<E> {
  static final class RingFinder implements Selectables.Finder {
    @Override
    public <E> @Nullable Selectable<E> sourceOf(Receiver<E> receiver) {
      return receiver instanceof AbstractRing<E> ring ? new RingSource<>(ring) : null;
    }
  }

  private final AbstractRing<E> ring;
  private final Consumers<E> consumers;

  private RingSource(AbstractRing<E> ring) {
    this.ring = ring;
    this.consumers = ring.consumers;
  }

  @Override
  public Receiver<E> receiver() {
    return ring;
  }

  @Override
  public boolean mayProceed() {
    return consumers.mayProceed();
  }

  @Override
  public boolean hasElement() {
    return !ring.isEmpty();
  }

  @Override
  public @Nullable CloseReason endReason() {
    return consumers.endReason();
  }

  @Override
  public WaitQueue waitQueue() {
    return consumers.waitQueue();
  }

  @Override
  public WaitStrategy strategy() {
    return consumers.strategy;
  }

  @Override
  public void expectSelect() {
    ring.producers.expectSelect();
  }

  @Override
  public void pace(int count) {
    consumers.pace(count);
  }

  @Override
  public @Nullable E tryPoll() {
    SideGuard.enter(consumers.guard);
    try {
      E element = ring.tryPoll();
      if (element != null) {
        ring.producers.wakeForSelect();
      }
      return element;
    } finally {
      SideGuard.exit(consumers.guard);
    }
  }

  @Override
  public @Nullable E pollBy(long deadline) throws InterruptedException {
    return consumers.poll(Math.min(0, Deadline.remaining(deadline)));
  }

  @Override
  public int size() {
    return ring.size();
  }

  @Override
  public void countWait() {
    consumers.countWait();
  }
}
