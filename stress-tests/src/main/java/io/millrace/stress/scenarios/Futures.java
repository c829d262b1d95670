package io.millrace.stress.scenarios;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.millrace.Receiver;
import io.millrace.routing.Broadcast;
import io.millrace.routing.Select;
import io.millrace.stress.jcstress.Scenario;
import io.millrace.stress.jcstress.Tested;
import io.millrace.stress.twin.Flaw;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** One thread asks for a future while another makes the change that the future waits for. */
@Outcome(
    id = "completed",
    expect = ACCEPTABLE,
    desc = "The future saw the change, or was signalled.")
@Outcome(
    expect = FORBIDDEN,
    desc = "A lost signal: the future missed the change, and the change missed the future.")
public class Futures {
  final Rendezvous rendezvous = new Rendezvous();

  final String completion(Supplier<CompletableFuture<?>> request) {
    return rendezvous.await(
        nanos -> {
          try {
            request.get().get(nanos, NANOSECONDS);
            return "completed";
          } catch (ExecutionException | TimeoutException failure) {
            return failure;
          }
        });
  }

  /** A future for an element. */
  @JCStressTest
  @State
  @Scenario(needs = Scenario.Needs.EACH_WAY_OF_SIGNALLING, exposes = Flaw.NO_SECOND_LOOK)
  public static class DuringInsert extends Futures {
    private final BlockingQueue<Integer> queue = Tested.queue(1);

    @Actor
    public void ask(L_Result result) {
      result.r1 = completion(() -> Tested.whenReadable(queue));
    }

    @Actor
    public void change() {
      rendezvous.meetWaiter();
      queue.offer(1);
    }
  }

  /** A future for room, and one for a watermark. */
  @JCStressTest
  @State
  @Scenario(needs = Scenario.Needs.EACH_WAY_OF_SIGNALLING, exposes = Flaw.NO_SECOND_LOOK)
  public static class DuringRemoval extends Futures {
    private final BlockingQueue<Integer> queue = Tested.filled(1, 1);

    @Actor
    public void ask(L_Result result) {
      result.r1 = completion(() -> Tested.whenEmpty(queue));
    }

    @Actor
    public void change() {
      rendezvous.meetWaiter();
      queue.poll();
    }
  }

  /** A future for an element that never comes. */
  @JCStressTest
  @State
  @Scenario(needs = Scenario.Needs.EACH_WAY_OF_SIGNALLING, exposes = Flaw.NO_SECOND_LOOK)
  public static class DuringClose extends Futures {
    private final BlockingQueue<Integer> queue = Tested.queue(1);

    @Actor
    public void ask(L_Result result) {
      result.r1 = completion(() -> Tested.whenReadable(queue));
    }

    @Actor
    public void change() {
      rendezvous.meetWaiter();
      Tested.close(queue);
    }
  }

  /** A future on a select over a subscription, which is signalled through two observers. */
  @JCStressTest
  @State
  @Scenario(needs = Scenario.Needs.BROADCAST)
  public static class DuringBroadcast extends Futures {
    private final Broadcast<Integer> broadcast = Broadcast.withCapacity(1);
    private final Receiver<Integer> select = Select.firstOf(List.of(broadcast.subscribe()));

    @Actor
    public void ask(L_Result result) {
      result.r1 = completion(() -> select.whenReadable(Runnable::run));
    }

    @Actor
    public void change() {
      rendezvous.meetWaiter();
      broadcast.offer(1);
    }
  }
}
