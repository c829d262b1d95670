package io.millrace.stress.twin;

import static io.millrace.stress.twin.Flaw.CLAIM_WITHOUT_CAS;
import static io.millrace.stress.twin.Flaw.CLOSE_BESIDE_THE_TAIL;
import static io.millrace.stress.twin.Flaw.COUNTER_BEFORE_ELEMENT;
import static io.millrace.stress.twin.Flaw.GIVES_UP_ON_STALL;
import static io.millrace.stress.twin.Flaw.INTERRUPT_AFTER_TAKING;
import static io.millrace.stress.twin.Flaw.NO_SECOND_LOOK;
import static io.millrace.stress.twin.Flaw.NO_VACANCY_CHECK;
import static io.millrace.stress.twin.Flaw.PEEK_WITHOUT_RECHECK;
import static io.millrace.stress.twin.Flaw.PLAIN_SLOTS;
import static io.millrace.stress.twin.Flaw.REMOVE_WITHOUT_FREEZE;
import static io.millrace.stress.twin.Flaw.SIZE_FROM_TWO_INSTANTS;
import static io.millrace.stress.twin.Flaw.WAKE_WITHOUT_FENCE;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.millrace.QueueClosedException;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The algorithm of {@code RingQueue.mpmc} with the speed left out and one {@link Flaw} put in. It
 * is made for two-thread tests: it has room for one waiter, and one removal at a time.
 */
public final class ToyRing<E> extends AbstractQueue<E> implements BlockingQueue<E> {
  /** On the tail it means closed; on the head, frozen. */
  private static final long FLAG = 1L << 62;

  private final Flaw flaw;
  private final int capacity;
  private final AtomicReferenceArray<@Nullable E> slots;
  private final AtomicLong head = new AtomicLong();
  private final AtomicLong tail = new AtomicLong();
  private volatile boolean closed;
  private volatile @Nullable Thread waiter;
  private volatile @Nullable Runnable observer;

  public ToyRing(int capacity, Flaw flaw) {
    this.flaw = flaw;
    this.capacity = capacity;
    this.slots = new AtomicReferenceArray<>(capacity);
  }

  @Override
  public boolean offer(E element) {
    do {
      long sequence = tail.get();
      if (closed || sequence >= position(head) + capacity) {
        return false;
      }
      if ((flaw == NO_VACANCY_CHECK || read(sequence) == null) && claim(tail, sequence)) {
        write(sequence, element);
        wake();
        return true;
      }
    } while (flaw != GIVES_UP_ON_STALL);
    return false;
  }

  @Override
  public @Nullable E poll() {
    do {
      long sequence = position(head);
      if (sequence >= position(tail)) {
        return null;
      }
      E element = read(sequence);
      if ((flaw == COUNTER_BEFORE_ELEMENT || element != null) && claim(head, sequence)) {
        write(sequence, null);
        wake();
        return element;
      }
    } while (flaw != GIVES_UP_ON_STALL);
    return null;
  }

  private boolean claim(AtomicLong cursor, long sequence) {
    if (flaw == CLAIM_WITHOUT_CAS || flaw == WAKE_WITHOUT_FENCE) {
      cursor.setRelease(sequence + 1); // Pairs with any read of the cursor, but is no fence.
      return true;
    }
    return cursor.compareAndSet(sequence, sequence + 1);
  }

  private void write(long sequence, @Nullable E element) {
    if (flaw == PLAIN_SLOTS) {
      slots.setPlain((int) sequence % capacity, element);
    } else {
      slots.setRelease((int) sequence % capacity, element); // Pairs with read.
    }
  }

  private @Nullable E read(long sequence) {
    return slots.getAcquire((int) sequence % capacity); // Pairs with write.
  }

  private <T> @Nullable T await(Supplier<@Nullable T> attempt, long nanos)
      throws InterruptedException {
    long start = System.nanoTime();
    try {
      for (long left = nanos; ; left = nanos - (System.nanoTime() - start)) {
        boolean ended = closed;
        T result = attempt.get();
        if ((result == null || flaw == INTERRUPT_AFTER_TAKING) && Thread.interrupted()) {
          throw new InterruptedException();
        } else if (result == null && ended) {
          throw new QueueClosedException(null);
        } else if (result != null || left <= 0) {
          return result;
        }
        boolean lookedSinceRegistering = waiter != null;
        waiter = Thread.currentThread();
        if (lookedSinceRegistering || flaw == NO_SECOND_LOOK) {
          LockSupport.parkNanos(left);
        }
      }
    } finally {
      waiter = null;
    }
  }

  /** Returns a future that completes when the queue has this size, or is closed. */
  public CompletableFuture<Boolean> whenSizeIs(int size) {
    CompletableFuture<Boolean> future = new CompletableFuture<>();
    Runnable look =
        () -> {
          if (closed || size() == size) {
            future.complete(!closed);
          }
        };
    look.run();
    observer = look;
    if (flaw != NO_SECOND_LOOK) {
      look.run();
    }
    return future;
  }

  private void wake() {
    LockSupport.unpark(waiter);
    Runnable known = observer;
    if (known != null) {
      known.run();
    }
  }

  public void close() {
    if (flaw != CLOSE_BESIDE_THE_TAIL) {
      tail.updateAndGet(word -> word | FLAG);
    }
    closed = true;
    wake();
  }

  @Override
  public @Nullable E peek() {
    while (true) {
      long sequence = head.get();
      if ((sequence & ~FLAG) >= position(tail)) {
        return null;
      }
      E element = sequence < FLAG ? read(sequence) : null;
      if (element != null && (flaw == PEEK_WITHOUT_RECHECK || head.get() == sequence)) {
        return element;
      }
    }
  }

  @Override
  public int size() {
    while (true) {
      long first = position(head);
      long end = position(tail);
      if (flaw == SIZE_FROM_TWO_INSTANTS || position(head) == first) {
        return (int) (end - first);
      }
    }
  }

  @Override
  public boolean remove(Object target) {
    long first = flaw == REMOVE_WITHOUT_FREEZE ? head.get() : head.getAndAdd(FLAG);
    for (long found = first; found < position(tail); found++) {
      if (target.equals(read(found))) {
        for (long gap = found; gap > first; gap--) {
          write(gap, read(gap - 1));
        }
        write(first, null);
        head.set(first + 1);
        return true;
      }
    }
    head.set(first);
    return false;
  }

  @Override
  public Iterator<E> iterator() {
    return LongStream.range(position(head), position(tail))
        .mapToObj(this::read)
        .filter(Objects::nonNull)
        .iterator();
  }

  @Override
  public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
    return await(() -> offer(element) ? element : null, unit.toNanos(timeout)) != null;
  }

  @Override
  public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    return await(this::poll, unit.toNanos(timeout));
  }

  @Override
  public void put(E element) throws InterruptedException {
    offer(element, Long.MAX_VALUE, NANOSECONDS);
  }

  @Override
  public E take() throws InterruptedException {
    return requireNonNull(poll(Long.MAX_VALUE, NANOSECONDS));
  }

  @Override
  public int remainingCapacity() {
    return capacity - size();
  }

  @Override
  public int drainTo(Collection<? super E> sink) {
    return drainTo(sink, capacity);
  }

  @Override
  public int drainTo(Collection<? super E> sink, int max) {
    List<E> taken = Stream.generate(this::poll).limit(max).takeWhile(Objects::nonNull).toList();
    sink.addAll(taken);
    return taken.size();
  }

  private static long position(AtomicLong cursor) {
    return cursor.get() & ~FLAG;
  }
}
