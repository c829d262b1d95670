package io.millrace.stress.scenarios;

import static io.millrace.stress.jcstress.Scenario.Needs.CHUNKS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.millrace.stress.jcstress.Scenario;
import io.millrace.stress.jcstress.Tested;
import io.millrace.stress.twin.Flaw;
import io.millrace.stress.twin.Passage;
import java.util.Objects;
import java.util.stream.Stream;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;
import org.openjdk.jcstress.infra.results.L_Result;

/** The races that only a linked list of chunks has. Each chunk here has one slot. */
public final class Chunks {
  private Chunks() {}

  /** The queue holds 1, which fills its last chunk. The result is what it holds afterwards. */
  @JCStressTest
  @State
  @Scenario(needs = CHUNKS, exposes = Flaw.LINK_WITHOUT_CAS)
  @Outcome(
      id = {"123", "132"},
      expect = ACCEPTABLE,
      desc = "One linked the next chunk, and both used it.")
  @Outcome(expect = FORBIDDEN, desc = "Each linked a chunk, and one chunk was lost.")
  public static class TwoProducersAtTheEnd {
    private final Passage queue = Tested.chunked(3, 1);

    @Actor
    public void offerTwo() {
      queue.offer(2);
    }

    @Actor
    public void offerThree() {
      queue.offer(3);
    }

    @Arbiter
    public void left(L_Result result) {
      result.r1 = drain(queue);
    }
  }

  /** Two consumers empty a full queue of two. Then it must take two elements again. */
  @JCStressTest
  @State
  @Scenario(needs = CHUNKS, exposes = Flaw.TRUSTS_HEAD_HINT)
  @Outcome(id = "true, true", expect = ACCEPTABLE, desc = "Whichever hint was stored last.")
  @Outcome(expect = FORBIDDEN, desc = "The older hint landed last, and was taken for the truth.")
  public static class HintStepsBack {
    private final Passage queue = Tested.chunked(2, 2);

    @Actor
    public void pollOne() {
      queue.poll();
    }

    @Actor
    public void pollAnother() {
      queue.poll();
    }

    @Arbiter
    public void refill(LL_Result result) {
      result.r1 = queue.offer(3);
      result.r2 = queue.offer(4);
    }
  }

  /** A consumer leaves the chunk that a producer is on. The result is what came out, and later. */
  @JCStressTest
  @State
  @Scenario(needs = CHUNKS, exposes = Flaw.UNLINK_TO_NULL)
  @Outcome(
      id = {"12, none", "1, 2"},
      expect = ACCEPTABLE,
      desc = "The producer found the live chunks.")
  @Outcome(expect = FORBIDDEN, desc = "The producer went on from a dead chunk.")
  public static class OnAnUnlinkedChunk {
    private final Passage queue = Tested.chunked(2, 1);

    @Actor
    public void offer() {
      queue.offer(2);
    }

    @Actor
    public void pollAll(LL_Result result) {
      result.r1 = drain(queue);
    }

    @Arbiter
    public void later(LL_Result result) {
      result.r2 = drain(queue);
    }
  }

  /** The result is what the closing thread drained, then the offer's answer and what is left. */
  @JCStressTest
  @State
  @Scenario(needs = CHUNKS, exposes = Flaw.CLOSE_BESIDE_THE_LINK)
  @Outcome(id = "12, true none", expect = ACCEPTABLE, desc = "The offer won, and was delivered.")
  @Outcome(id = "1, false none", expect = ACCEPTABLE, desc = "The close won.")
  @Outcome(expect = FORBIDDEN, desc = "An element went in after the queue was closed and drained.")
  public static class CloseAtTheEnd {
    private final Passage queue = Tested.chunked(2, 1);
    private boolean accepted;

    @Actor
    public void closeAndDrain(LL_Result result) {
      queue.close();
      result.r1 = drain(queue);
    }

    @Actor
    public void offer() {
      accepted = queue.offer(2);
    }

    @Arbiter
    public void later(LL_Result result) {
      result.r2 = accepted + " " + drain(queue);
    }
  }

  private static String drain(Passage queue) {
    return Tested.spell(Stream.generate(queue::poll).takeWhile(Objects::nonNull).toList());
  }
}
