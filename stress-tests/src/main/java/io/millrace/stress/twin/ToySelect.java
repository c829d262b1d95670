package io.millrace.stress.twin;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A select that observes two queues, in a few lines and with one {@link Flaw}. */
public final class ToySelect implements Lanes {
  private static final class Lane {
    final Queue<Integer> elements = new ConcurrentLinkedQueue<>();
    final Queue<Thread> threads = new ConcurrentLinkedQueue<>();
    final Queue<Thread> observers = new ConcurrentLinkedQueue<>();
  }

  private final List<Lane> lanes = List.of(new Lane(), new Lane());
  private final Flaw flaw;

  public ToySelect(Flaw flaw) {
    this.flaw = flaw;
  }

  @Override
  public void offer(int number) {
    Lane lane = lanes.get(number);
    lane.elements.add(number);
    if (flaw != Flaw.OBSERVER_USES_WAKE_UP || lane.observers.isEmpty()) {
      LockSupport.unpark(lane.threads.peek());
    }
    lane.observers.forEach(LockSupport::unpark);
  }

  @Override
  public @Nullable Integer select(long nanos) {
    return takeFrom(lanes, lane -> lane.observers, nanos);
  }

  @Override
  public @Nullable Integer poll(int number, long nanos) {
    return takeFrom(List.of(lanes.get(number)), lane -> lane.threads, nanos);
  }

  private @Nullable Integer takeFrom(
      List<Lane> sources, Function<Lane, Queue<Thread>> listOf, long nanos) {
    long deadline = System.nanoTime() + nanos;
    for (long left = nanos; left > 0; left = deadline - System.nanoTime()) {
      for (Lane source : sources) {
        Integer element = source.elements.poll();
        if (element != null) {
          return element;
        }
      }
      sources.forEach(source -> listOf.apply(source).add(Thread.currentThread()));
      if (flaw == Flaw.NO_SECOND_LOOK
          || sources.stream().allMatch(source -> source.elements.isEmpty())) {
        LockSupport.parkNanos(left);
      }
      sources.forEach(source -> listOf.apply(source).remove(Thread.currentThread()));
    }
    return null;
  }
}
