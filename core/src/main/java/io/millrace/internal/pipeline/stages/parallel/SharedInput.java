package io.millrace.internal.pipeline.stages.parallel;

import io.millrace.internal.pipeline.run.Link;
import io.millrace.internal.pipeline.run.Stage;
import io.millrace.internal.pipeline.run.Transform;
import io.millrace.internal.wait.CarrierShare;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Shares out a link's elements among workers who take turns to read it, and gives each a slot for
 * its result.
 */
final class SharedInput<T, R> {
  /*
   * The input is read a batch at a time: whatever is there, with no wait to fill one. Workers claim
   * single elements from the newest batch, so none waits behind a slow one while a worker is free.
   * Whoever finds that batch used up reads the next.
   *
   * A worker that finds another one reading goes on standby. Only the first on standby waits
   * for its turn to read, and the rest sleep behind it.
   *
   * Invariant: every batch but the newest is claimed to its end. So after a stop, the newest holds
   * all that is left to discard.
   */

  /** Long enough that taking turns to read is a small part of the cost of a batch. */
  private static final int LONGEST_BATCH = 1024;

  private final Stage stage;
  private final InFlightLimit inFlight;
  private final Link<T> input;
  private final ReorderBuffer<R> results;

  /**
   * A queue makes room in an ArrayList before it gives up an element, so a full heap loses none.
   */
  private final List<T> gathered = new ArrayList<>();

  private final Lock reading = new ReentrantLock();
  private final Lock standby = new ReentrantLock();
  private volatile InputBatch<T> newest = new InputBatch<>(List.of());
  private volatile boolean ended;

  SharedInput(Stage stage, Link<T> input, InFlightLimit inFlight, ReorderBuffer<R> results) {
    this.results = results;
    this.stage = stage;
    this.inFlight = inFlight;
    this.input = input;
    input.alsoCount(this::unclaimed);
    stage.atEnd(() -> input.discardAll(gathered));
    stage.atEnd(() -> newest.discardUnclaimed(input));
  }

  /** Runs {@code mapper} on the calling worker's share of the input, until that ends. */
  void serve(Transform<? super T, ? extends R> mapper) throws Exception {
    CarrierShare carrier = new CarrierShare();
    while (!ended) {
      stage.checkNotStopped();
      InputBatch<T> batch = newest;
      int index = batch.claim();
      if (index != InputBatch.NONE) {
        results.deliver(batch.results, index, stage.apply(mapper, batch.take(index)));
        carrier.afterElement();
      } else if (reading.tryLock()) {
        refillAndUnlock();
      } else {
        standBy();
      }
    }
  }

  private void standBy() throws Exception {
    // After a stop the workers pass through in turn. Were each to leave the lock's line on its
    // interrupt, each would walk the whole line.
    standby.lock();
    try {
      reading.lockInterruptibly();
      refillAndUnlock();
    } finally {
      standby.unlock();
    }
  }

  private void refillAndUnlock() throws Exception {
    try {
      if (unclaimed() == 0 && !ended) {
        ended = inFlight.admit(this::readBatch) == 0;
      }
    } finally {
      reading.unlock();
    }
  }

  private int readBatch(int max) throws InterruptedException {
    int count = input.takeInto(gathered, Math.min(max, LONGEST_BATCH));
    if (count > 0) {
      InputBatch<T> batch = new InputBatch<>(gathered);
      results.append(batch.results);
      newest = batch;
      gathered.clear();
    }
    return count;
  }

  private int unclaimed() {
    return newest.unclaimed();
  }
}
