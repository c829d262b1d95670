package io.millrace.stress.scenarios;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.millrace.stress.jcstress.Scenario;
import io.millrace.stress.jcstress.Tested;
import io.millrace.stress.twin.Flaw;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

/** A producer wraps round to the slot that a consumer is just leaving. */
public final class SlotReuse {
  private SlotReuse() {}

  @JCStressTest
  @State
  @Scenario(exposes = Flaw.NO_VACANCY_CHECK)
  @Outcome(
      id = "1, false, none",
      expect = ACCEPTABLE,
      desc = "The offer came first and found it full.")
  @Outcome(
      id = "1, true, 9",
      expect = ACCEPTABLE,
      desc = "The offer reused the slot after the poll.")
  @Outcome(
      expect = FORBIDDEN,
      desc = "The offer overwrote the old element, or the poll's late clear wiped the new one.")
  public static class CapacityOne {
    private final BlockingQueue<Integer> queue = Tested.filled(1, 1);

    @Actor
    public void poll(LLL_Result result) {
      result.r1 = queue.poll();
    }

    @Actor
    public void offer(LLL_Result result) {
      result.r2 = queue.offer(9);
    }

    @Arbiter
    public void left(LLL_Result result) {
      result.r3 = Tested.spell(queue);
    }
  }

  @JCStressTest
  @State
  @Scenario(exposes = Flaw.NO_VACANCY_CHECK)
  @Outcome(
      id = {"12, 0, none", "12, 1, 9", "12, 2, 99"},
      expect = ACCEPTABLE,
      desc = "Both old elements came out, and every accepted offer is queued.")
  @Outcome(expect = FORBIDDEN, desc = "One lap's write landed on another lap's element.")
  public static class CapacityTwo {
    private final BlockingQueue<Integer> queue = Tested.filled(2, 2);

    @Actor
    public void pollTwice(LLL_Result result) {
      result.r1 = Tested.spell(Arrays.asList(queue.poll(), queue.poll()));
    }

    @Actor
    public void offerTwice(LLL_Result result) {
      int accepted = queue.offer(9) ? 1 : 0;
      result.r2 = queue.offer(9) ? accepted + 1 : accepted;
    }

    @Arbiter
    public void left(LLL_Result result) {
      result.r3 = Tested.spell(queue);
    }
  }
}
