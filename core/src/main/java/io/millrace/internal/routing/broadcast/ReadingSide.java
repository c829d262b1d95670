package io.millrace.internal.routing.broadcast;

import io.millrace.internal.routing.select.Selectable;
import io.millrace.internal.wait.Ending;
import io.millrace.internal.wait.Side;
import io.millrace.internal.wait.Sleepers;
import io.millrace.internal.wait.WaitMode;
import org.jspecify.annotations.Nullable;

/** A subscription as those who wait for it see it: its own readers, and selects. */
record ReadingSide<E>(
    Subscriber<E> receiver, LogReader<E> reader, Publisher<E> publisher, Sleepers sleepers)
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
  public @Nullable Ending ending() {
    return reader.hasLeft() ? Ending.NORMAL : publisher.ending();
  }

  @Override
  public void checkNotEnded() {
    Ending how = ending();
    if (how != null && reader.isEmpty()) {
      throw how.exception();
    }
  }

  @Override
  public WaitMode waitMode() {
    return publisher.waitMode;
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
