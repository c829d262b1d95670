package io.millrace.stress.scenarios;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.millrace.stress.jcstress.Scenario;
import io.millrace.stress.jcstress.Tested;
import io.millrace.stress.twin.Flaw;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;
import org.openjdk.jcstress.infra.results.L_Result;

/** Two threads on one side never get the same sequence number. */
public final class ExactlyOnce {
  private ExactlyOnce() {}

  @JCStressTest
  @State
  @Scenario(needs = Scenario.Needs.MANY_PRODUCERS, exposes = Flaw.CLAIM_WITHOUT_CAS)
  @Outcome(
      id = {"12", "21"},
      expect = ACCEPTABLE,
      desc = "Each producer won a slot of its own.")
  @Outcome(expect = FORBIDDEN, desc = "Both claimed one slot, and one overwrote the other.")
  public static class Producers {
    private final BlockingQueue<Integer> queue = Tested.queue(2);

    @Actor
    public void first() {
      queue.offer(1);
    }

    @Actor
    public void second() {
      queue.offer(2);
    }

    @Arbiter
    public void queued(L_Result result) {
      result.r1 = Tested.spell(queue);
    }
  }

  @JCStressTest
  @State
  @Scenario(needs = Scenario.Needs.MANY_CONSUMERS, exposes = Flaw.CLAIM_WITHOUT_CAS)
  @Outcome(
      id = {"1, 2", "2, 1"},
      expect = ACCEPTABLE,
      desc = "Each consumer won an element of its own.")
  @Outcome(expect = FORBIDDEN, desc = "Both claimed one element, or the loser gave up.")
  public static class Consumers {
    private final BlockingQueue<Integer> queue = Tested.filled(2, 2);

    @Actor
    public void first(LL_Result result) {
      result.r1 = queue.poll();
    }

    @Actor
    public void second(LL_Result result) {
      result.r2 = queue.poll();
    }
  }

  @JCStressTest
  @State
  @Scenario(needs = Scenario.Needs.MANY_PRODUCERS)
  @Outcome(
      id = {"123", "312", "132"},
      expect = ACCEPTABLE,
      desc = "All three are in, with the batch in its order.")
  @Outcome(expect = FORBIDDEN, desc = "A claimed range overlapped the other producer's slot.")
  public static class BatchProducers {
    private final BlockingQueue<Integer> queue = Tested.queue(3);

    @Actor
    public void batch() {
      queue.addAll(List.of(1, 2));
    }

    @Actor
    public void single() {
      queue.add(3);
    }

    @Arbiter
    public void queued(L_Result result) {
      result.r1 = Tested.spell(queue);
    }
  }

  @JCStressTest
  @State
  @Scenario(needs = Scenario.Needs.MANY_CONSUMERS)
  @Outcome(
      id = {"12, 3", "23, 1", "13, 2"},
      expect = ACCEPTABLE,
      desc = "The three elements were shared out.")
  @Outcome(expect = FORBIDDEN, desc = "A claimed range overlapped the other consumer's element.")
  public static class BatchConsumers {
    private final BlockingQueue<Integer> queue = Tested.filled(3, 3);

    @Actor
    public void batch(LL_Result result) {
      List<Integer> batch = new ArrayList<>();
      queue.drainTo(batch, 2);
      result.r1 = Tested.spell(batch);
    }

    @Actor
    public void single(LL_Result result) {
      result.r2 = queue.poll();
    }
  }
}
