package io.millrace.stress.scenarios;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.millrace.stress.jcstress.Scenario;
import io.millrace.stress.jcstress.Scenario.Needs;
import io.millrace.stress.jcstress.Tested;
import io.millrace.stress.twin.Flaw;
import io.millrace.stress.twin.Lanes;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;
import org.openjdk.jcstress.infra.results.L_Result;

/** A select waits on queues 0 and 1, and prefers the first. */
public class Selects {
  final Lanes lanes = Tested.lanes();
  final Rendezvous rendezvous = new Rendezvous();

  /** The select, on its way to parking, races an insert. */
  @JCStressTest
  @State
  @Scenario(needs = Needs.EACH_WAY_OF_WAKING, exposes = Flaw.NO_SECOND_LOOK)
  @Outcome(id = "1", expect = ACCEPTABLE, desc = "It saw the element, or was woken.")
  @Outcome(expect = FORBIDDEN, desc = "A lost wake-up.")
  public static class Insert extends Selects {
    @Actor
    public void select(L_Result result) {
      result.r1 = rendezvous.await(lanes::select);
    }

    @Actor
    public void offer() {
      rendezvous.meetWaiter();
      lanes.offer(1);
    }
  }

  /**
   * A plain reader waits on queue 1, which the select observes. Both queues get an element. The
   * result is what each got.
   */
  @JCStressTest
  @State
  @Scenario(needs = Needs.EACH_WAY_OF_WAKING, exposes = Flaw.OBSERVER_USES_WAKE_UP)
  @Outcome(id = "0, 1", expect = ACCEPTABLE, desc = "Both were woken.")
  @Outcome(
      id = "1, 1",
      expect = ACCEPTABLE,
      desc = "The select took the first element, and the reader a second.")
  @Outcome(expect = FORBIDDEN, desc = "The plain reader slept beside an element.")
  public static class PlainReader extends Selects {

    private final CompletableFuture<String> selected = new CompletableFuture<>();

    @Actor
    public void select(LL_Result result) {
      String outcome = rendezvous.await(lanes::select);
      result.r1 = outcome;
      selected.complete(outcome);
    }

    @Actor
    public void offerToBoth(LL_Result result) {
      Rendezvous.awaitParked(rendezvous.meetWaiter(), selected);
      CompletableFuture<String> plain = Rendezvous.parkThirdThread(nanos -> lanes.poll(1, nanos));
      lanes.offer(1);
      lanes.offer(0);
      if (selected.join().equals("1")) {
        lanes.offer(1);
      }
      result.r2 = plain.join();
    }
  }
}
