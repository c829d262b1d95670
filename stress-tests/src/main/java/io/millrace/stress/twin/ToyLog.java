package io.millrace.stress.twin;

import static io.millrace.stress.twin.Flaw.POSITION_BEFORE_ROSTER;
import static io.millrace.stress.twin.Flaw.SHARED_FLAG_FIRST;
import static io.millrace.stress.twin.Flaw.SKIP_WITHOUT_CAS;
import static io.millrace.stress.twin.Flaw.WAKE_BEFORE_LEAVING;
import static io.millrace.stress.twin.ToyChunks.dawdle;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of {@code Broadcast}, for one producer and a few elements, with the speed left out
 * and one {@link Flaw} put in. It dawdles between steps, flawed or not, to widen its races.
 */
public final class ToyLog implements Airwaves {
  private static final int JOINING = -1;
  private static final int LEFT = Integer.MAX_VALUE;

  private final Flaw flaw;
  private final int capacity;
  private final int replay;
  private final List<Integer> log = new CopyOnWriteArrayList<>();
  private final List<Reader> readers = new CopyOnWriteArrayList<>();
  private final Queue<Reader> relay = new ConcurrentLinkedQueue<>();
  private volatile @Nullable Thread waitingProducer;
  private volatile boolean anyReaderWaits;

  public ToyLog(int capacity, int replay, Flaw flaw) {
    this.replay = replay;
    this.flaw = flaw;
    this.capacity = capacity;
  }

  @Override
  public boolean offer(int element, long timeoutNanos) {
    long deadline = System.nanoTime() + timeoutNanos;
    waitingProducer = timeoutNanos > 0 ? Thread.currentThread() : null;
    while (isFull()) {
      if (!parkUntil(deadline)) {
        return false;
      }
    }
    waitingProducer = null;
    log.add(element);
    dawdle();
    if (anyReaderWaits) {
      anyReaderWaits = false;
      for (int i = readers.size() - 1; i >= 0; i--) {
        if (readers.get(i).waiting) {
          relay.add(readers.get(i));
        }
      }
      wakeNext();
    }
    dawdle();
    return true;
  }

  @Override
  public Listener subscribe(boolean evicting) {
    Reader reader = new Reader(evicting, flaw == POSITION_BEFORE_ROSTER ? start() : JOINING);
    dawdle();
    readers.add(reader);
    dawdle();
    reader.settledPosition();
    return reader;
  }

  private void wakeNext() {
    for (Reader next = relay.poll(); next != null; next = relay.poll()) {
      if (next.state.compareAndSet(State.PARKING, State.MUST_RELAY)) {
        LockSupport.unpark(next.thread);
        return;
      }
    }
  }

  private int start() {
    return Math.max(0, log.size() - replay);
  }

  private boolean isFull() {
    int horizon = log.size() - capacity;
    return readers.stream().anyMatch(each -> !each.evicting && each.settledPosition() <= horizon);
  }

  private static boolean parkUntil(long deadline) {
    long nanos = deadline - System.nanoTime();
    LockSupport.parkNanos(nanos);
    return nanos > 0;
  }

  private enum State {
    RUNNING,
    PARKING,
    MUST_RELAY
  }

  private final class Reader implements Listener {
    private final AtomicReference<State> state = new AtomicReference<>(State.RUNNING);
    private final boolean evicting;
    private final AtomicInteger position;
    private volatile @Nullable Thread thread;
    private volatile boolean waiting;
    private long evicted;

    Reader(boolean evicting, int position) {
      this.evicting = evicting;
      this.position = new AtomicInteger(position);
    }

    int settledPosition() {
      position.compareAndSet(JOINING, start());
      return position.get();
    }

    @Override
    public @Nullable Integer poll(long timeoutNanos) {
      long deadline = System.nanoTime() + timeoutNanos;
      Integer element = tryPoll();
      for (boolean inTime = timeoutNanos > 0; element == null && inTime; element = tryPoll()) {
        thread = Thread.currentThread();
        state.set(State.PARKING);
        askToBeWoken();
        dawdle();
        boolean parks = position.get() >= log.size();
        inTime = !parks || parkUntil(deadline);
        waiting = false;
        if (state.getAndSet(State.RUNNING) == State.MUST_RELAY
            && (parks || flaw != Flaw.RELAY_ONLY_AFTER_PARK)) {
          wakeNext();
        }
      }
      return element;
    }

    @Override
    public synchronized long evicted() {
      skipToHorizon();
      return evicted;
    }

    @Override
    public void close() {
      if (flaw == WAKE_BEFORE_LEAVING) {
        LockSupport.unpark(waitingProducer);
      }
      dawdle();
      position.set(LEFT);
      if (flaw != WAKE_BEFORE_LEAVING) {
        LockSupport.unpark(waitingProducer);
      }
    }

    private void askToBeWoken() {
      if (flaw == SHARED_FLAG_FIRST) {
        anyReaderWaits = true;
        dawdle();
        waiting = true;
      } else {
        waiting = true;
        dawdle();
        anyReaderWaits = true;
      }
    }

    private @Nullable Integer tryPoll() {
      while (true) {
        int next = skipToHorizon();
        if (next >= log.size()) {
          return null;
        }
        dawdle();
        if (position.compareAndSet(next, next + 1)) {
          LockSupport.unpark(waitingProducer);
          return log.get(next);
        }
      }
    }

    private synchronized int skipToHorizon() {
      while (true) {
        int from = position.get();
        int horizon = log.size() - capacity;
        if (!evicting || from >= horizon) {
          return from;
        }
        dawdle();
        if (flaw == SKIP_WITHOUT_CAS) {
          position.set(horizon);
        } else if (!position.compareAndSet(from, horizon)) {
          continue;
        }
        evicted += horizon - from;
      }
    }
  }
}
