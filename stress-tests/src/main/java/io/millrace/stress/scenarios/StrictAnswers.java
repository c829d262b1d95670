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
import org.openjdk.jcstress.infra.results.L_Result;

/** "Empty" and "full" are said only when true, even while another thread is half-way through. */
@Outcome(id = "true", expect = ACCEPTABLE, desc = "The call that had to succeed did.")
@Outcome(
    id = "false",
    expect = FORBIDDEN,
    desc =
        "A slot that another thread had claimed, but not finished with, passed for empty or full.")
public class StrictAnswers {

  @JCStressTest
  @State
  @Scenario(needs = Scenario.Needs.MANY_PRODUCERS, exposes = Flaw.GIVES_UP_ON_STALL)
  public static class PollAfterOwnOffer extends StrictAnswers {
    private final BlockingQueue<Integer> queue = Tested.queue(2);

    @Actor
    public void rival() {
      queue.offer(1);
    }

    @Actor
    public void offerThenPoll(L_Result result) {
      result.r1 = queue.offer(2) && queue.poll() != null;
    }
  }

  @JCStressTest
  @State
  @Scenario(needs = Scenario.Needs.MANY_CONSUMERS, exposes = Flaw.GIVES_UP_ON_STALL)
  public static class OfferAfterOwnPoll extends StrictAnswers {
    private final BlockingQueue<Integer> queue = Tested.filled(2, 2);

    @Actor
    public void rival() {
      queue.poll();
    }

    @Actor
    public void pollThenOffer(L_Result result) {
      result.r1 = queue.poll() != null && queue.offer(3);
    }
  }

  @JCStressTest
  @State
  @Scenario(exposes = Flaw.GIVES_UP_ON_STALL)
  public static class PollWhenNotEmpty extends StrictAnswers {
    private final BlockingQueue<Integer> queue = Tested.queue(1);

    @Actor
    public void producer() {
      queue.offer(1);
    }

    @Actor
    public void lookThenPoll(L_Result result) {
      result.r1 = queue.isEmpty() || queue.poll() != null;
    }
  }

  @JCStressTest
  @State
  @Scenario(exposes = Flaw.GIVES_UP_ON_STALL)
  public static class OfferWhenNotFull extends StrictAnswers {
    private final BlockingQueue<Integer> queue = Tested.filled(1, 1);

    @Actor
    public void consumer() {
      queue.poll();
    }

    @Actor
    public void lookThenOffer(L_Result result) {
      result.r1 = queue.size() == 1 || queue.offer(2);
    }
  }

  /** A single producer of five looks ahead in the array, and not at the slot that it will fill. */
  @JCStressTest
  @State
  @Scenario(exposes = Flaw.GIVES_UP_ON_STALL)
  public static class OfferIntoTheRoomThatItSaw extends StrictAnswers {
    private final BlockingQueue<Integer> queue = Tested.filled(5, 5);

    @Actor
    public void consumer() {
      queue.poll();
      queue.poll();
    }

    @Actor
    public void lookThenOffer(L_Result result) {
      int room = 5 - queue.size();
      result.r1 = (room < 1 || queue.offer(6)) && (room < 2 || queue.offer(7));
    }
  }
}
