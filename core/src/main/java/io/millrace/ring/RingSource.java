package io.millrace.ring;

import io.millrace.Receiver;
import io.millrace.internal.routing.select.Selectable;
import io.millrace.internal.routing.select.Selectables;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.Trickle;
import io.millrace.internal.wait.WaitQueue;
import org.jspecify.annotations.Nullable;

/** A ring as a select sees it. The select parks in the same line as the ring's own consumers. */
final class RingSource<E> implements Selectable<E> {
  static final class RingFinder implements Selectables.Finder {
    @Override
    public <E> @Nullable Selectable<E> sourceOf(Receiver<E> receiver) {
      return receiver instanceof AbstractRing<E> ring ? new RingSource<>(ring) : null;
    }
  }

  private final AbstractRing<E> ring;
  private final Consumers<E> consumers;
  private final @Nullable Trickle trickle;

  private RingSource(AbstractRing<E> ring) {
    this.ring = ring;
    this.consumers = ring.consumers;
    this.trickle = ring.producers.expectTrickle();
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
  public @Nullable CloseReason closeReason() {
    return consumers.lifecycle.closeReason();
  }

  @Override
  public WaitQueue sleepers() {
    return consumers.lifecycle.sleepers(/* producing= */ false);
  }

  @Override
  public WaitStrategy strategy() {
    return consumers.strategy;
  }

  @Override
  public @Nullable E attempt() {
    if (trickle != null) {
      trickle.wakeIfThereIsRoom();
    }
    consumers.pace(1);
    return ring.pollAtOnce();
  }

  @Override
  public boolean mayHoldUpItsReader() {
    return false;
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
