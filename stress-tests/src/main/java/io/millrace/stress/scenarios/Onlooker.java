package io.millrace.stress.scenarios;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.millrace.stress.jcstress.Scenario;
import io.millrace.stress.jcstress.Tested;
import io.millrace.stress.twin.Flaw;
import java.util.concurrent.BlockingQueue;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;
import org.openjdk.jcstress.infra.results.L_Result;

/** A thread that only reads gets an answer that was true at some instant. */
public final class Onlooker {
  private Onlooker() {}

  @JCStressTest
  @State
  @Scenario(exposes = Flaw.SIZE_FROM_TWO_INSTANTS)
  @Outcome(
      id = {"1", "2"},
      expect = ACCEPTABLE,
      desc = "The queue always holds one element or two.")
  @Outcome(
      expect = FORBIDDEN,
      desc = "A size that never was: the head moved on between the reads of the two cursors.")
  public static class Size {
    private final BlockingQueue<Integer> queue = Tested.filled(4, 2);

    @Actor
    public void circulate() {
      for (int i = 0; i < 3; i++) {
        queue.offer(queue.remove());
      }
    }

    @Actor
    public void size(I_Result result) {
      result.r1 = queue.size();
    }
  }

  @JCStressTest
  @State
  @Scenario(exposes = Flaw.PEEK_WITHOUT_RECHECK)
  @Outcome(
      id = {"1", "2"},
      expect = ACCEPTABLE,
      desc = "The first element, before the poll or after.")
  @Outcome(
      expect = FORBIDDEN,
      desc = "Never the first: peek read the old head's slot after the next lap had reused it.")
  public static class Peek {
    private final BlockingQueue<Integer> queue = Tested.filled(2, 2);

    @Actor
    public void pollThenOffer() {
      queue.poll();
      queue.offer(3);
    }

    @Actor
    public void peek(L_Result result) {
      result.r1 = queue.peek();
    }
  }
}
