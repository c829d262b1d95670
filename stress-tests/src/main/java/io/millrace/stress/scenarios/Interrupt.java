package io.millrace.stress.scenarios;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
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

/**
 * A waiting consumer is sent an element and an interrupt together. The result is what its call did,
 * whether its flag is set afterwards, and what is left in the queue.
 */
@JCStressTest
@State
@Scenario(exposes = Flaw.INTERRUPT_AFTER_TAKING)
@Outcome(id = "1, true, none", expect = ACCEPTABLE, desc = "It took the element and kept the flag.")
@Outcome(
    id = "interrupted, false, 1",
    expect = ACCEPTABLE,
    desc = "It threw, and left the element for another.")
@Outcome(
    expect = FORBIDDEN,
    desc = "The element left with the exception, or the interrupt was swallowed.")
public class Interrupt {
  private final BlockingQueue<Integer> queue = Tested.queue(1);
  private final Rendezvous rendezvous = new Rendezvous();
  private volatile boolean sent;

  @Actor
  public void consumer(LLL_Result result) {
    result.r1 = rendezvous.await(nanos -> queue.poll(nanos, NANOSECONDS));
    Rendezvous.spinUntil(() -> sent);
    result.r2 = Thread.interrupted();
  }

  @Actor
  public void signalAndInterrupt() {
    Thread consumer = rendezvous.meetWaiter();
    queue.offer(1);
    consumer.interrupt();
    sent = true;
  }

  @Arbiter
  public void left(LLL_Result result) {
    result.r3 = Tested.spell(queue);
  }
}
