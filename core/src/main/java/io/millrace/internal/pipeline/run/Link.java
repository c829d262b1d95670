package io.millrace.internal.pipeline.run;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.millrace.BoundedQueue;
import io.millrace.QueueClosedException;
import io.millrace.QueueStats;
import io.millrace.internal.routing.select.Selectables;
import io.millrace.internal.util.Destinations;
import io.millrace.internal.util.stats.Stats;
import io.millrace.internal.wait.CarrierShare;
import io.millrace.internal.wait.WaitQueue;
import io.millrace.ring.RingQueue;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** A bounded queue from one stage's threads to another's, which accounts for every element. */
public final class Link<T> {
  /*
   * An element has one owner at a time. put() takes it over, even if it throws; a read passes it to
   * the reader's action. An owner that cannot pass it on discards it, so each is used or discarded
   * exactly once.
   *
   * What is still queued is swept out when the reading stage ends, and again when the writing stage
   * ends, if that is later. The second sweep is needed because a ring with a single producer may
   * accept an element just after another thread has closed it.
   */

  /** How many threads write and how many read, which decides the kind of ring. */
  public record Dimensions(int capacity, int writers, int readers) {}

  /** An array this long takes 16 KB, which is little beside a thread. */
  private static final int LONGEST_ARRAY = 4096;

  private final BoundedQueue<T> queue;
  private final Dimensions dimensions;
  private final Stage writer;
  private final Stage reader;
  private final Discarder<T> discarder;
  private final ReadAhead<T> readAhead;
  private final ReadAhead.Fetch<T> take;

  private final AtomicLong finished = new AtomicLong();
  private final WaitQueue progress;
  private IntSupplier waitingInReader = () -> 0;

  private Demand.@Nullable Gauge gauge;
  private boolean readerEnded;

  Link(Dimensions dimensions, Stage writer, Stage reader, Discarder<T> discarder) {
    this.queue = newQueue(dimensions);
    this.dimensions = dimensions;
    this.writer = writer;
    this.reader = reader;
    this.discarder = discarder;
    this.readAhead = new ReadAhead<>(reader, this::discard);
    this.take = this::takeInto;
    this.progress = reader.flushes().progress;

    writer.onStop(this::close);
    writer.afterEnd(this::writerEnded);
    reader.atEnd(this::readerEnded);
  }

  /** Returns a link between threads of one stage. */
  public static <T> Link<T> within(
      Stage stage, int capacity, int writers, int readers, Discarder<T> discarder) {
    return new Link<>(new Dimensions(capacity, writers, readers), stage, stage, discarder);
  }

  /**
   * Between two lone threads, spsc makes a pipeline faster. But lockFree takes memory only as it
   * fills.
   */
  private static <T> BoundedQueue<T> newQueue(Dimensions dimensions) {
    return dimensions.writers() == 1
            && dimensions.readers() == 1
            && dimensions.capacity() <= LONGEST_ARRAY
        ? RingQueue.spsc(dimensions.capacity())
        : RingQueue.lockFree(dimensions.capacity());
  }

  public int capacity() {
    return dimensions.capacity();
  }

  // Writing

  /** Waits for room. If it throws, it has discarded {@code element}. */
  public void put(T element) {
    try {
      while (!tryPut(element)) {}
    } catch (Throwable failure) {
      if (!writer.isStopped()) {
        writer.fail(failure);
      }
      discard(element);
      throw writer.exit();
    }
  }

  /** Returns false if a shutdown's interrupt, which was meant for a read, ended the wait. */
  private boolean tryPut(T element) throws InterruptedException {
    try {
      queue.put(element);
      return true;
    } catch (InterruptedException interrupt) {
      if (writer.isShuttingDown() && !writer.isStopped()) {
        return false;
      }
      throw interrupt;
    }
  }

  public int room() {
    return queue.remainingCapacity();
  }

  /** Gives no cause, since that would take memory. Whatever happens, the rest of a stop goes on. */
  public void close() {
    try {
      queue.close();
    } catch (OutOfMemoryError full) {
      writer.failInClearingUp(full);
    }
  }

  // Reading

  /** Gives elements to {@code action} until the input ends. It throws if the reader is stopped. */
  public void forEach(Action<? super T> action) throws Exception {
    if (dimensions.readers() == 1) {
      while (read(capacity(), action) > 0) {}
      return;
    }
    // Readers that share a link take one element at a time, so that slow ones spread among them.
    List<T> one = new ArrayList<>(1);
    CarrierShare carrier = new CarrierShare();
    try {
      while (takeInto(one, 1) > 0) {
        action.accept(one.remove(0));
        finish(1);
        carrier.afterElement();
      }
    } finally {
      discardAll(one);
    }
  }

  /** As {@link ReadAhead#read}, for a lone reader. It waits for one; 0 is the end of the input. */
  public int read(int max, Action<? super T> action) throws Exception {
    int count = readUnfinished(max, action);
    finish(count);
    return count;
  }

  /** As {@link #read}, for an action that only begins the work on an element. */
  public int readUnfinished(int max, Action<? super T> action) throws Exception {
    return readAhead.read(take, Math.min(max, capacity()), action);
  }

  /**
   * Tells flushes that the reading stage has dealt with so many more elements, and has passed their
   * results on. {@link #forEach} and {@link #read} call it themselves.
   */
  public void finish(int count) {
    finished.addAndGet(count);
    progress.wake();
  }

  /**
   * Returns whether the reader has finished with all that was written, and with at least {@code
   * least} elements.
   */
  boolean isIdle(long least) {
    // Read this first, or later elements could be counted in place of a slow one.
    long count = finished.get();
    return count >= least && count >= queue.stats().enqueued();
  }

  /**
   * As the queue's {@code takeBatch}, but throws if the reader is stopped. The caller owns what
   * lands in {@code destination}, even then.
   */
  public int takeInto(Collection<? super T> destination, int max) throws InterruptedException {
    reader.checkNotStopped();
    countReaders(1);
    // If this throws, the run stops, and the count of readers no longer matters.
    int count = queue.takeBatch(destination, max);
    countReaders(-1);
    reader.checkNotStopped();
    return count;
  }

  /**
   * As {@link #takeInto}, but waits so long at most, and only until {@code breaker} interrupts it.
   */
  public int pollInto(Collection<? super T> destination, int max, long nanos, WaitBreaker breaker)
      throws Exception {
    int before = destination.size();
    countReaders(1);
    if (queue.drainTo(destination, max) == 0 && nanos > 0) {
      Destinations.reserve(destination, 1);
      breaker.run(() -> awaitOne(destination, nanos));
    }
    countReaders(-1);
    reader.checkNotStopped();
    return destination.size() - before;
  }

  private void awaitOne(Collection<? super T> destination, long nanos) throws InterruptedException {
    try {
      T element = queue.poll(nanos, NANOSECONDS);
      if (element != null) {
        destination.add(element);
      }
    } catch (QueueClosedException ended) {
      // The reader will see that the link is closed.
    }
  }

  public boolean isClosed() {
    return queue.isClosed();
  }

  /** Applies a function that only looks at an element that was read; a failure discards it. */
  public <R> R inspect(T element, Transform<? super T, ? extends R> function) {
    try {
      return reader.apply(function, element);
    } catch (Throwable failure) {
      reader.fail(failure);
      discard(element);
      throw reader.exit();
    }
  }

  // Before and after a batch

  /** Returns a condition for the reader, which each write and the close also signal. */
  public StageCondition newCondition() {
    return StageCondition.observing(requireNonNull(Selectables.find(queue)).waitQueue(), reader);
  }

  public void reportTo(Demand demand) {
    gauge = demand.watch(queue);
  }

  /** Reports to the batch that {@code earlier} reports to, unless this has a batch of its own. */
  public void reportAs(Link<?> earlier) {
    if (gauge == null && earlier.gauge != null) {
      reportTo(earlier.gauge.demand());
    }
  }

  private void countReaders(int change) {
    if (gauge != null) {
      gauge.countReaders(change);
    }
  }

  // Statistics

  /** Has the statistics also count elements that wait inside the reading stage. */
  public void alsoCount(IntSupplier waiting) {
    waitingInReader = waiting;
  }

  public int size() {
    return queue.size();
  }

  QueueStats stats() {
    long inReader = isReaderEnded() ? 0 : (long) readAhead.held() + waitingInReader.getAsInt();
    QueueStats queued = queue.stats();
    long waiting = Math.min(queued.size() + inReader, queued.enqueued());
    return new Stats(
        queued.enqueued(),
        queued.evicted(),
        queued.rejected(),
        queued.producerWaits(),
        queued.consumerWaits(),
        (int) Math.min(waiting, capacity()),
        capacity());
  }

  // Clearing up

  /** Ignores null, which is no element. */
  public void discard(@Nullable T element) {
    if (element != null) {
      reader.discard(discarder, element);
    }
  }

  public void discardAll(List<? extends T> elements) {
    for (int i = 0; i < elements.size(); i++) { // An iterator would take memory.
      discard(elements.get(i));
    }
  }

  public boolean hasDiscardHandler() {
    return !discarder.isSilent();
  }

  private void writerEnded() {
    close();
    sweep();
  }

  private void readerEnded() {
    close();
    synchronized (this) {
      readerEnded = true;
    }
    sweep();
  }

  private void sweep() {
    try {
      for (T element = pollLeftover(); element != null; element = pollLeftover()) {
        discard(element);
      }
    } catch (Throwable failure) {
      reader.failInClearingUp(failure);
    }
  }

  /** The monitor makes two sweepers one consumer, and shows each what the other stage did. */
  private synchronized @Nullable T pollLeftover() {
    return readerEnded ? queue.poll() : null;
  }

  private synchronized boolean isReaderEnded() {
    return readerEnded;
  }
}
