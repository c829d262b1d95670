package io.millrace.stress.scenarios;

import static io.millrace.stress.jcstress.Scenario.Needs.BROADCAST;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.millrace.stress.jcstress.Scenario;
import io.millrace.stress.jcstress.Tested;
import io.millrace.stress.twin.Airwaves;
import io.millrace.stress.twin.Airwaves.Listener;
import io.millrace.stress.twin.Flaw;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;
import org.openjdk.jcstress.infra.results.LL_Result;
import org.openjdk.jcstress.infra.results.L_Result;

/** The races of a broadcast. Each chunk here has one slot. */
public final class Subscribers {
  private Subscribers() {}

  /** At capacity 1. The result is the offers that succeeded, and what the newcomer then reads. */
  @JCStressTest
  @State
  @Scenario(needs = BROADCAST, exposes = Flaw.POSITION_BEFORE_ROSTER)
  @Outcome(
      id = {"1, 1", "2, 2", "3, 3", "3, none"},
      expect = ACCEPTABLE,
      desc = "It joined at some instant, got the next element, and held back the rest.")
  @Outcome(expect = FORBIDDEN, desc = "The producer ran past it, or was held back for nothing.")
  public static class JoinAgainstPut {
    private final Rendezvous rendezvous = new Rendezvous();
    private final Airwaves broadcast = Tested.broadcast(1);
    private @Nullable Listener newcomer;

    public JoinAgainstPut() {
      broadcast.subscribe(true); // Or the elements would not be stored.
    }

    @Actor
    public void offerThree(LL_Result result) {
      result.r1 =
          rendezvous.await(nanos -> Stream.of(1, 2, 3).filter(n -> offer(broadcast, n)).count());
    }

    @Actor
    public void join() {
      rendezvous.meetWaiter();
      newcomer = broadcast.subscribe(false);
    }

    @Arbiter
    public void read(LL_Result result) {
      result.r2 = drain(Objects.requireNonNull(newcomer));
    }
  }

  /**
   * A broadcast that replays one element, and holds 1. The result is how many offers succeeded, and
   * what the newcomer reads.
   */
  public static class WithReplay {
    private final Rendezvous rendezvous = new Rendezvous();
    private final Airwaves broadcast;
    private @Nullable Listener newcomer;

    WithReplay(int capacity) {
      broadcast = Tested.broadcast(capacity, 1);
      offer(broadcast, 1);
    }

    final String offerTwoToFour() {
      return rendezvous.await(nanos -> Stream.of(2, 3, 4).filter(n -> offer(broadcast, n)).count());
    }

    final void subscribe() {
      rendezvous.meetWaiter();
      newcomer = broadcast.subscribe(false);
    }

    final String readAll() {
      return drain(Objects.requireNonNull(newcomer));
    }
  }

  /** At capacity 2. */
  @JCStressTest
  @State
  @Scenario(needs = BROADCAST, exposes = Flaw.POSITION_BEFORE_ROSTER)
  @Outcome(
      id = {"1, 12", "2, 23", "3, 34", "3, 4"},
      expect = ACCEPTABLE,
      desc = "It got the last element before it joined, and all that followed.")
  @Outcome(
      expect = FORBIDDEN,
      desc = "An element was missing or doubled, or the capacity was exceeded.")
  public static class ReplayAgainstPut extends WithReplay {
    public ReplayAgainstPut() {
      super(2);
    }

    @Actor
    public void offerThree(LL_Result result) {
      result.r1 = offerTwoToFour();
    }

    @Actor
    public void join() {
      subscribe();
    }

    @Arbiter
    public void read(LL_Result result) {
      result.r2 = readAll();
    }
  }

  /** At capacity 1, where the replay alone fills a new subscription. */
  @JCStressTest
  @State
  @Scenario(needs = BROADCAST)
  @Outcome(
      id = {"0, 1", "1, 2", "2, 3", "3, 4"},
      expect = ACCEPTABLE,
      desc = "It got the last element before it joined, and all that followed.")
  @Outcome(
      expect = FORBIDDEN,
      desc = "An element was missing or doubled, or the capacity was exceeded.")
  public static class FullReplayAgainstPut extends WithReplay {
    public FullReplayAgainstPut() {
      super(1);
    }

    @Actor
    public void offerThree(LL_Result result) {
      result.r1 = offerTwoToFour();
    }

    @Actor
    public void join() {
      subscribe();
    }

    @Arbiter
    public void read(LL_Result result) {
      result.r2 = readAll();
    }
  }

  /** The subscription that makes the broadcast full leaves, as a producer begins to wait. */
  @JCStressTest
  @State
  @Scenario(needs = BROADCAST, exposes = Flaw.WAKE_BEFORE_LEAVING)
  @Outcome(id = "true", expect = ACCEPTABLE, desc = "The producer saw it go, or was woken.")
  @Outcome(expect = FORBIDDEN, desc = "The producer waited for a subscription that had left.")
  public static class LeaveAgainstWaitingProducer {
    private final Rendezvous rendezvous = new Rendezvous();
    private final Airwaves broadcast = Tested.broadcast(1);
    private final Listener slow = broadcast.subscribe(false);

    public LeaveAgainstWaitingProducer() {
      broadcast.subscribe(true);
      offer(broadcast, 1);
    }

    @Actor
    public void waitForRoom(L_Result result) {
      result.r1 = rendezvous.await(nanos -> broadcast.offer(2, nanos));
    }

    @Actor
    public void leave() {
      rendezvous.meetWaiter();
      slow.close();
    }
  }

  /** It holds 1, at capacity 1. The result is what was taken, what was counted, and the rest. */
  @JCStressTest
  @State
  @Scenario(needs = BROADCAST, exposes = Flaw.SKIP_WITHOUT_CAS)
  @Outcome(id = "1, 0, 2", expect = ACCEPTABLE, desc = "Taken in time.")
  @Outcome(id = "2, 1, none", expect = ACCEPTABLE, desc = "Evicted first.")
  @Outcome(expect = FORBIDDEN, desc = "An element was both taken and evicted, or neither.")
  public static class EvictionAgainstTake {
    private final Rendezvous rendezvous = new Rendezvous();
    private final Airwaves broadcast = Tested.broadcast(1);
    private final Listener viewer = broadcast.subscribe(true);

    public EvictionAgainstTake() {
      offer(broadcast, 1);
    }

    @Actor
    public void evictAndCount(LLL_Result result) {
      result.r2 = rendezvous.await(nanos -> broadcast.offer(2, 0) ? viewer.evicted() : null);
    }

    @Actor
    public void take(LLL_Result result) {
      rendezvous.meetWaiter();
      result.r1 = Rendezvous.outcomeOf(viewer::poll, 0);
    }

    @Arbiter
    public void rest(LLL_Result result) {
      result.r3 = drain(viewer);
    }
  }

  /** A reader asks to be woken for 2 while the producer may still be waking readers for 1. */
  @JCStressTest
  @State
  @Scenario(needs = BROADCAST, exposes = Flaw.SHARED_FLAG_FIRST)
  @Outcome(id = "12", expect = ACCEPTABLE, desc = "It saw each element, or was woken for it.")
  @Outcome(expect = FORBIDDEN, desc = "The first wake-up cleared the request for the second.")
  public static class WaitDuringAWakeUp {
    private final Rendezvous rendezvous = new Rendezvous();
    private final Airwaves broadcast = Tested.broadcast(2);
    private final Listener reader = broadcast.subscribe(false);

    @Actor
    public void takeTwo(L_Result result) {
      result.r1 = rendezvous.await(nanos -> reader.poll(nanos) + "" + reader.poll(nanos));
    }

    @Actor
    public void offerTwo() {
      rendezvous.meetWaiter();
      offer(broadcast, 1);
      offer(broadcast, 2);
    }
  }

  /**
   * An insert races a subscriber that is about to park, and that comes before a parked one in the
   * relay. The result is what each got.
   */
  @JCStressTest
  @State
  @Scenario(needs = BROADCAST, exposes = Flaw.RELAY_ONLY_AFTER_PARK)
  @Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "The relay reached both.")
  @Outcome(expect = FORBIDDEN, desc = "The relay stopped at the first subscriber.")
  public static class Relay {
    private final Rendezvous rendezvous = new Rendezvous();
    private final Airwaves broadcast = Tested.broadcast(1);
    private final Listener second = broadcast.subscribe(false);
    private final Listener first = broadcast.subscribe(false);

    @Actor
    public void take(LL_Result result) {
      result.r1 = rendezvous.await(first::poll);
    }

    @Actor
    public void insert(LL_Result result) {
      CompletableFuture<String> parked = Rendezvous.parkThirdThread(second::poll);
      rendezvous.meetWaiter();
      offer(broadcast, 1);
      result.r2 = parked.join();
    }
  }

  private static boolean offer(Airwaves broadcast, int element) {
    return Rendezvous.outcomeOf(nanos -> broadcast.offer(element, nanos), 0).equals("true");
  }

  /** Spells the elements as one word, such as "12", or as "none". */
  private static String drain(Listener listener) {
    String word =
        Stream.generate(() -> Rendezvous.outcomeOf(listener::poll, 0))
            .takeWhile(outcome -> outcome.matches("\\d"))
            .collect(Collectors.joining());
    return word.isEmpty() ? "none" : word;
  }
}
