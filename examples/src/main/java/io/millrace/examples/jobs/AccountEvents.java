package io.millrace.examples.jobs;

import io.millrace.BoundedQueue;
import io.millrace.pipeline.Pipeline;
import io.millrace.pipeline.Pipeline.Mapper;
import io.millrace.pipeline.Pipeline.Sink;

/** Events applied in parallel, but in order for each account. */
public final class AccountEvents {
  /** A deposit, or with a negative amount a withdrawal. */
  public record Event(String account, long amount) {}

  /** An account's balance after an event. */
  public record Receipt(String account, long balance) {}

  private AccountEvents() {}

  /** Starts a service that runs until {@code inbox} is closed and drained. */
  public static Pipeline.Handle start(
      BoundedQueue<Event> inbox, Mapper<Event, Receipt> ledger, Sink<Receipt> receipts) {
    Pipeline.Handle run =
        Pipeline.fromQueue(inbox).mapByKey(8, Event::account, ledger).start(receipts);
    // If the run stops, producers must not wait for room that will never come.
    var unused = run.completion().whenComplete((none, failure) -> inbox.close());
    return run;
  }
}
