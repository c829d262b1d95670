package io.millrace.stress.scenarios;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.millrace.locking.BoundedDeque;
import io.millrace.locking.BoundedPriorityQueue;
import io.millrace.locking.WeightedQueue;
import io.millrace.stress.jcstress.Scenario;
import io.millrace.stress.jcstress.Tested;
import io.millrace.stress.twin.Flaw;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** Whoever gets an element from a queue sees what its producer wrote into it beforehand. */
@Outcome(id = "-1", expect = ACCEPTABLE, desc = "The reader came first and found nothing.")
@Outcome(id = "42", expect = ACCEPTABLE, desc = "The reader saw the element, complete.")
@Outcome(
    id = "0",
    expect = FORBIDDEN,
    desc = "The reference arrived before the field: no release/acquire pair orders them.")
public class Publication {
  final BlockingQueue<Parcel> queue = Tested.queue(2);

  /** Made early and filled late, so that no fence after a constructor does the queue's job. */
  final Parcel parcel = new Parcel();

  final Parcel filled() {
    parcel.content = 42;
    return parcel;
  }

  static int open(@Nullable Parcel received) {
    return received == null ? -1 : received.content;
  }

  static int openFirst(Iterable<Parcel> received) {
    Iterator<Parcel> iterator = received.iterator();
    return open(iterator.hasNext() ? iterator.next() : null);
  }

  static final class Parcel {
    int content;
  }

  @JCStressTest
  @State
  @Scenario(exposes = Flaw.PLAIN_SLOTS)
  public static class Single extends Publication {
    @Actor
    public void offer() {
      queue.offer(filled());
    }

    @Actor
    public void poll(I_Result result) {
      result.r1 = open(queue.poll());
    }
  }

  @JCStressTest
  @State
  @Scenario
  public static class Batch extends Publication {
    @Actor
    public void addAll() {
      queue.addAll(List.of(filled(), parcel));
    }

    @Actor
    public void drain(I_Result result) {
      List<Parcel> batch = new ArrayList<>();
      queue.drainTo(batch);
      result.r1 = openFirst(batch);
    }
  }

  @JCStressTest
  @State
  @Scenario
  public static class Peek extends Publication {
    @Actor
    public void add() {
      queue.add(filled());
    }

    @Actor
    public void peek(I_Result result) {
      result.r1 = open(queue.peek());
    }
  }

  @JCStressTest
  @State
  @Scenario
  public static class Iteration extends Publication {
    @Actor
    public void add() {
      queue.add(filled());
    }

    @Actor
    public void iterate(I_Result result) {
      result.r1 = openFirst(queue);
    }
  }

  @JCStressTest
  @State
  @Scenario(needs = Scenario.Needs.EVICTION)
  public static class Eviction extends Publication {
    private final Function<Parcel, @Nullable Parcel> addEvicting =
        switch (Tested.subject()) {
          case DEQUE -> BoundedDeque.<Parcel>evicting(1)::addLastEvicting;
          case WEIGHTED -> evictingByWeight();
          default ->
              BoundedPriorityQueue.<Parcel>orderedBy(1, Comparator.comparing(parcel::equals))
                  ::addEvicting;
        };

    /** Only the evicting actor can drop the parcel, so it reads back its own listener's write. */
    private @Nullable Parcel heard;

    private Function<Parcel, @Nullable Parcel> evictingByWeight() {
      WeightedQueue<Parcel> weighted = WeightedQueue.evicting(2, 1, any -> 1, this::hear);
      return newcomer -> {
        weighted.add(newcomer);
        return heard;
      };
    }

    private void hear(Parcel dropped) {
      if (dropped.equals(parcel)) {
        heard = dropped;
      }
    }

    @Actor
    public void add() {
      var unused = addEvicting.apply(filled());
    }

    @Actor
    public void evict(I_Result result) {
      result.r1 = open(addEvicting.apply(new Parcel()));
    }
  }
}
