package io.millrace.stress.scenarios;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.millrace.stress.jcstress.Scenario;
import io.millrace.stress.jcstress.Tested;
import io.millrace.stress.twin.Flaw;
import java.util.concurrent.BlockingQueue;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

/** A removal races a poll on 1, 2, 3. The result is their two answers, and what is left. */
public class Remove {
  final BlockingQueue<Integer> queue = Tested.filled(3, 3);

  @JCStressTest
  @State
  @Scenario(needs = Scenario.Needs.MANY_CONSUMERS, exposes = Flaw.REMOVE_WITHOUT_FREEZE)
  @Outcome(id = "true, 2, 3", expect = ACCEPTABLE, desc = "The removal won the first element.")
  @Outcome(id = "false, 1, 23", expect = ACCEPTABLE, desc = "The poll won the first element.")
  @Outcome(expect = FORBIDDEN, desc = "Both think that they won it.")
  public static class SameElement extends Remove {
    @Actor
    public void removeFirst(LLL_Result result) {
      result.r1 = queue.remove(1);
    }

    @Actor
    public void poll(LLL_Result result) {
      result.r2 = queue.poll();
    }

    @Arbiter
    public void left(LLL_Result result) {
      result.r3 = Tested.spell(queue);
    }
  }

  @JCStressTest
  @State
  @Scenario(needs = Scenario.Needs.MANY_CONSUMERS, exposes = Flaw.REMOVE_WITHOUT_FREEZE)
  @Outcome(
      id = "true, 1, 2",
      expect = ACCEPTABLE,
      desc = "In either order, the result is the same.")
  @Outcome(
      expect = FORBIDDEN,
      desc = "The poll took an element while it was being moved, and doubled or lost one.")
  public static class Behind extends Remove {
    @Actor
    public void poll(LLL_Result result) {
      result.r2 = queue.poll();
    }

    @Actor
    public void removeLast(LLL_Result result) {
      result.r1 = queue.remove(3);
    }

    @Arbiter
    public void left(LLL_Result result) {
      result.r3 = Tested.spell(queue);
    }
  }
}
