package io.millrace.internal.flow;

import static java.util.Objects.requireNonNull;

import io.millrace.Receiver;
import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.FutureResult;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Shares out the elements of a receiver among subscribers.
 *
 * @param <E> the type of the elements
 */
public final class ReceiverPublisher<E> extends DrainLoop implements Flow.Publisher<E> {
  /*
   * One loop makes every poll and every signal after onSubscribe, so they never overlap. A request
   * or a cancel only changes its own subscription, adds that to `changed`, and schedules the loop.
   *
   * When the loop has no element to deliver, or no demand, it watches the source for the next
   * element or the end. If there is an element that nobody has asked for, it watches nothing until
   * the next request.
   */

  private final Receiver<? extends E> source;
  private final Runnable release;
  private final Queue<Member> changed = new ConcurrentLinkedQueue<>();

  // Only the loop uses these.
  private final Set<Member> members = new LinkedHashSet<>();

  /**
   * The members that have demand, in the order of their turns. One that has ended stays until its
   * turn.
   */
  private final Deque<Member> turns = new ArrayDeque<>(1);

  private final SourceWatcher watcher;

  /**
   * {@code release} runs at least once when a subscriber cancels, and before a subscriber gets its
   * last signal.
   */
  public ReceiverPublisher(Receiver<? extends E> source, Executor executor, Runnable release) {
    super(executor);
    this.source = source;
    this.release = release;
    this.watcher = SourceWatcher.of(source, this);
  }

  @Override
  public void subscribe(Flow.Subscriber<? super E> subscriber) {
    Member member = new Member(requireNonNull(subscriber, "subscriber"));
    try {
      subscriber.onSubscribe(member);
    } catch (Throwable broken) {
      member.cancel();
      reportUncaught(broken);
    }
    member.subscribed = true;
    member.announce();
  }

  @Override
  boolean step() {
    Member announced = changed.poll();
    if (announced != null) {
      update(announced);
      return true;
    }
    if (members.isEmpty()) {
      turns.clear();
      watcher.stop();
      return false;
    }
    Member next = turns.poll();
    return (next != null && serve(next)) || watch();
  }

  /** A select's poll passes over a source that has failed, so a busy stream must ask about that. */
  @Override
  void afterFullTask() {
    if (!members.isEmpty()) {
      watch();
    }
  }

  @Override
  void abort(Throwable failure) {
    watcher.stop();
    for (Member announced = changed.poll(); announced != null; announced = changed.poll()) {
      update(announced);
    }
    endAll(failure);
  }

  private void update(Member member) {
    if (member.cancelled || member.badRequest != null) {
      end(member, member.badRequest);
      return;
    }
    members.add(member);
    if (!member.hasTurn && member.demand.get() > 0) {
      member.hasTurn = true;
      turns.add(member);
    }
  }

  /** Returns false if the source was empty. */
  private boolean serve(Member member) {
    Flow.Subscriber<? super E> subscriber = member.subscriber;
    if (member.cancelled || subscriber == null) {
      return true;
    }
    E element;
    try {
      element = source.poll();
    } catch (Throwable fromUserCode) {
      end(member, fromUserCode);
      return true;
    }
    if (element == null) {
      turns.addFirst(member);
      return false;
    }
    member.hasTurn = member.demand.get() == Long.MAX_VALUE || member.demand.decrementAndGet() > 0;
    if (member.hasTurn) {
      turns.add(member);
    }
    try {
      subscriber.onNext(element);
    } catch (Throwable broken) {
      member.cancel();
      reportUncaught(broken);
    }
    return true;
  }

  /** Returns whether there is more to do now. */
  private boolean watch() {
    FutureResult result = watcher.watch();
    if (result == null || result == FutureResult.Success.READY) {
      return result != null && !turns.isEmpty();
    }
    endAll(result instanceof CloseReason reason ? reason.cause() : null);
    return true;
  }

  private void endAll(@Nullable Throwable failure) {
    turns.clear();
    for (Member member : List.copyOf(members)) {
      end(member, failure);
    }
  }

  /** Gives the last signal, unless the member has cancelled. */
  private void end(Member member, @Nullable Throwable failure) {
    Flow.Subscriber<? super E> subscriber = member.subscriber;
    boolean cancelled = member.cancelled;
    member.cancelled = true;
    member.subscriber = null;
    members.remove(member);
    if (turns.size() > 2 * members.size()) {
      turns.removeIf(each -> each.cancelled);
    }

    if (cancelled || subscriber == null) {
      return;
    }
    try {
      release.run();
      if (failure == null) {
        subscriber.onComplete();
      } else {
        subscriber.onError(failure);
      }
    } catch (Throwable broken) {
      reportUncaught(broken);
    }
  }

  /** A subscriber must not throw (rule 2.13), and cannot be told that it did. */
  private static void reportUncaught(Throwable broken) {
    Thread thread = Thread.currentThread();
    thread.getUncaughtExceptionHandler().uncaughtException(thread, broken);
  }

  /** One subscriber and its demand. */
  public final class Member implements Flow.Subscription {
    private final AtomicLong demand = new AtomicLong();
    private volatile boolean subscribed;
    private volatile boolean cancelled;
    private volatile @Nullable IllegalArgumentException badRequest;

    // Only the loop uses these.
    private Flow.@Nullable Subscriber<? super E> subscriber;
    private boolean hasTurn;

    private Member(Flow.Subscriber<? super E> subscriber) {
      this.subscriber = subscriber;
    }

    @Override
    public void request(long count) {
      if (cancelled) {
        return;
      }
      if (count <= 0) {
        badRequest =
            new IllegalArgumentException(
                "A request must be positive (Reactive Streams rule 3.9), but is " + count);
        announce();
      } else if (demand.getAndAccumulate(
              count, (sum, more) -> sum + more < 0 ? Long.MAX_VALUE : sum + more)
          == 0) {
        announce();
      }
    }

    @Override
    public void cancel() {
      if (!cancelled) {
        cancelled = true;
        release.run();
        announce();
      }
    }

    /** The loop must not hear of a member before its onSubscribe has returned. */
    private void announce() {
      if (subscribed) {
        changed.add(this);
        schedule();
      }
    }
  }
}
