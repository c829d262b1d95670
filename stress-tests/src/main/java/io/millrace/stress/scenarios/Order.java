package io.millrace.stress.scenarios;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.millrace.stress.jcstress.Scenario;
import io.millrace.stress.jcstress.Tested;
import io.millrace.stress.twin.Flaw;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.stream.Stream;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** One producer's elements come out in order. The result is what was polled, then what is left. */
@JCStressTest
@State
@Scenario(exposes = Flaw.COUNTER_BEFORE_ELEMENT)
@Outcome(
    id = {"none, 12", "1, 2", "12, none"},
    expect = ACCEPTABLE,
    desc = "The consumer got a prefix, and the rest is still queued.")
@Outcome(
    expect = FORBIDDEN,
    desc = "Out of order, or lost: the consumer passed a slot before its element was in it.")
public class Order {
  private final BlockingQueue<Integer> queue = Tested.queue(2);

  @Actor
  public void producer() {
    queue.offer(1);
    queue.offer(2);
  }

  @Actor
  public void consumer(LL_Result result) {
    Integer first = queue.poll();
    Integer second = queue.poll();
    result.r1 = Tested.spell(Stream.of(first, second).filter(Objects::nonNull).toList());
  }

  @Arbiter
  public void left(LL_Result result) {
    result.r2 = Tested.spell(queue);
  }
}
