package io.millrace.internal.routing.broadcast;

import io.millrace.internal.routing.select.Selectable;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.Side;
import io.millrace.internal.wait.WaitQueue;
import io.millrace.ring.WaitStrategy;
import org.jspecify.annotations.Nullable;

/** A subscription as those who wait for it see it: its own readers, and selects. */
record ReadingSide<E>(
    AbstractSubscription<E> receiver,
    LogReader<E> reader,
    LogProducers<E> publisher,
    WaitQueue sleepers)
    implements Side<E>, Selectable<E> {

  @Override
  public @Nullable E attempt(@Nullable E unused) {
    return reader.tryPoll();
  }

  @Override
  public @Nullable E attempt() {
    receiver.pace(1);
    return receiver.poll();
  }

  @Override
  public boolean mayProceed() {
    return !reader.isEmpty();
  }

  @Override
  public @Nullable CloseReason closeReason() {
    return reader.hasLeft() ? CloseReason.NORMAL : publisher.closeReason();
  }

  @Override
  public void checkNotEnded() {
    CloseReason how = closeReason();
    if (how != null && reader.isEmpty()) {
      throw how.exception();
    }
  }

  @Override
  public WaitStrategy strategy() {
    return publisher.strategy;
  }

  @Override
  public void countWait() {
    reader.countWait();
  }

  @Override
  public long moved() {
    return reader.position();
  }

  @Override
  public long available() {
    return reader.available();
  }

  @Override
  public int size() {
    return reader.backlog();
  }
}
