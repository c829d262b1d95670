package io.millrace.internal.routing.broadcast;

import static java.util.Objects.requireNonNull;

import io.millrace.QueueStats;
import io.millrace.Receiver;
import io.millrace.internal.routing.select.Selectable;
import io.millrace.internal.routing.select.Selectables;
import io.millrace.internal.util.Checks;
import io.millrace.internal.util.Destinations;
import io.millrace.internal.util.IntrusiveList.Entry;
import io.millrace.internal.wait.BatchingBackoff;
import io.millrace.internal.wait.WaitLoop;
import io.millrace.internal.wait.WaitQueue;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * All of a subscription but its public type. It turns a reader's attempts into calls that wait and
 * wake. Its methods are declared here, in a public class, so that reflection can call them.
 *
 * @param <E> the type of the elements
 */
public abstract class AbstractSubscription<E> implements Receiver<E>, AutoCloseable {
  static {
    Selectables.register(
        new Selectables.Finder() {
          @Override
          public <T> @Nullable Selectable<T> sourceOf(Receiver<T> receiver) {
            return receiver instanceof AbstractSubscription<T> subscriber ? subscriber.side : null;
          }
        });
  }

  private final LogProducers<E> publisher;
  private final LogReader<E> reader;
  private final WaitQueue parkedProducers;
  private final ReadingSide<E> side;
  private final Entry<WaitQueue> inAudience;
  private final WaitLoop<E> waiters;
  private final BatchingBackoff pacer;

  /** Joins last of all: a subscription that ran out of memory must not hold producers back. */
  protected AbstractSubscription(LogProducers<E> publisher, boolean evicting) {
    this.publisher = publisher;
    this.reader = publisher.log.newReader(evicting);
    this.parkedProducers = publisher.parkedProducers;
    this.side = new ReadingSide<>(this, reader, publisher, new WaitQueue(publisher.audience));
    this.waiters = new WaitLoop<>(side, side.sleepers(), publisher.strategy);
    this.pacer = new BatchingBackoff(side, publisher.capacity(), publisher.strategy, false);
    this.inAudience = new Entry<>(side.sleepers());
    if (publisher.log.join(reader)) {
      publisher.audience.subscriptions.add(inAudience);
    }
  }

  @Override
  public final @Nullable E poll() {
    E element = reader.tryPoll();
    if (element != null) {
      letProducersIn();
    }
    return element;
  }

  @Override
  public final @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    return pollWithin(Checks.nanos(timeout, unit));
  }

  @Override
  public final E take() throws InterruptedException {
    return requireNonNull(pollWithin(Checks.FOREVER));
  }

  @Override
  public final int drainTo(Collection<? super E> destination, int max) {
    requireNonNull(destination, "collection");
    // No more than is here now, or busy producers could keep the call going for ever.
    int wanted = reader.knowsOfRun(max) ? max : Math.min(max, reader.backlog());
    wanted = Math.min(wanted, publisher.capacity());
    boolean takesRanges = Destinations.reserve(destination, wanted);
    int moved = 0;
    while (moved < wanted) {
      int range =
          takesRanges ? reader.tryPollRange((List<? super E>) destination, wanted - moved) : 0;
      if (range > 0) {
        letProducersIn();
        moved += range;
        continue;
      }
      E element = poll(); // Unlike a range, this goes on to the next chunk.
      if (element == null) {
        break;
      }
      destination.add(element);
      moved++;
    }
    return moved;
  }

  @Override
  public final int takeBatch(Collection<? super E> destination, int max)
      throws InterruptedException {
    pace(max);
    return Receiver.super.takeBatch(destination, max);
  }

  public final QueueStats stats() {
    return reader.stats();
  }

  @Override
  public final void close() {
    publisher.log.leave(reader);
    publisher.audience.subscriptions.remove(inAudience);
    letProducersIn();
    side.sleepers().wakeAll();
  }

  @Override
  public final String toString() {
    return "Subscription[".concat(stats().toString()).concat("]");
  }

  private @Nullable E pollWithin(long nanos) throws InterruptedException {
    Checks.notInterrupted();
    if (nanos > 0) {
      pace(1);
    }
    E element = reader.tryPoll();
    if (element == null) {
      element = waiters.await(null, nanos);
    }
    if (element != null) {
      letProducersIn();
    }
    return element;
  }

  /** For calls that may block, when {@code count} elements are to move next. */
  final void pace(int count) {
    if (!reader.knowsOfRun(count) && !publisher.audience.lull.isRecent()) {
      pacer.pauseIfItPays();
    }
  }

  /** Of several subscriptions that are full, only the last to move wakes a producer. */
  private void letProducersIn() {
    parkedProducers.wakeIfReady(publisher);
  }
}
