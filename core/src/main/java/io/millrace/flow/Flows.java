package io.millrace.flow;

import static java.util.Objects.requireNonNull;

import io.millrace.Receiver;
import io.millrace.Sender;
import io.millrace.internal.flow.MulticastPublisher;
import io.millrace.internal.flow.ReceiverPublisher;
import io.millrace.internal.flow.SenderSubscriber;
import io.millrace.routing.Broadcast;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.function.Supplier;

/**
 * Makes a {@link Flow.Publisher} of a queue, or a {@link Flow.Subscriber} that fills one. Reactor,
 * Mutiny, RxJava and the JDK's HTTP client all accept these.
 *
 * <pre>{@code
 * BoundedQueue<Request> copies = RingQueue.lockFree(64);
 * Flows.publisher(jobs, executor).subscribe(Flows.subscriber(copies, executor));
 * }</pre>
 *
 * <p>They obey the <a href="https://www.reactive-streams.org">Reactive Streams</a> specification.
 * They use no thread of their own, and never wait for room or for an element. Their work runs in
 * tasks on the executor that you give, such as an event loop. A busy stream starts a new task every
 * few hundred elements, so that other tasks get their turn. A {@code ForkJoinPool} runs a worker's
 * own tasks first, so there a stream that always has another element can still stop other tasks
 * from running on that worker.
 *
 * <p>A direct executor such as {@code Runnable::run} works too, without recursion. But subscribers
 * then run inside another thread's {@code offer} or {@code poll}, or on the JDK's shared timer
 * thread. One that blocks there holds up that thread, and also the readers that it had yet to wake.
 *
 * <p>A publisher polls, and a subscriber offers, from one thread at a time. So both suit a ring
 * with a single consumer or a single producer.
 */
public final class Flows {
  private Flows() {}

  /**
   * Returns a publisher of the elements of {@code source}. It takes an element only when a
   * subscriber has asked for one, and always passes on what it has taken. After a cancel, the other
   * elements stay queued.
   *
   * <p>Several subscribers share out the elements in turn, and are called one at a time. To have
   * them work in parallel, make a publisher for each.
   *
   * <p>The end of the source is reported with {@code onComplete}, or with {@code onError} and the
   * cause that the source was closed with. A subscriber that has asked for nothing may not be told
   * of the end until its next request, unless the source has stayed empty. If {@code poll} throws,
   * the subscriber whose turn it was gets that error. If the executor refuses a task, every
   * subscriber gets that error.
   */
  public static <E> Flow.Publisher<E> publisher(Receiver<? extends E> source, Executor executor) {
    return new ReceiverPublisher<>(
        requireNonNull(source, "source"), requireNonNull(executor, "executor"), () -> {});
  }

  /**
   * Returns a publisher that gives each subscriber a subscription of its own to a broadcast, and
   * otherwise acts as {@link #publisher} does. It opens the subscription before {@code
   * onSubscribe}, and closes it on a cancel, on an error and at the end.
   *
   * @param subscribe usually {@code broadcast::subscribe}, or {@code broadcast::subscribeEvicting}
   *     if a slow subscriber must not hold up the producers
   */
  public static <E> Flow.Publisher<E> multicast(
      Supplier<? extends Broadcast.Subscription<? extends E>> subscribe, Executor executor) {
    return new MulticastPublisher<>(
        requireNonNull(subscribe, "subscribe"), requireNonNull(executor, "executor"));
  }

  /**
   * Returns a subscriber that inserts what it receives into {@code sink}. At most 64 elements are
   * requested but not yet in the queue, so a full queue holds the publisher back.
   *
   * <p>After {@code onComplete} or {@code onError}, it inserts the elements that it still holds,
   * and then closes the sink, with the error as the cause if there was one. To fill one queue from
   * several publishers, give each subscriber one part from {@link Sender#split}.
   *
   * <p>If it finds the sink closed, it cancels its subscription and <b>drops the elements that it
   * holds</b>. It does the same if {@code offer} or the executor throws, and then also closes the
   * sink with that cause.
   */
  public static <E> Flow.Subscriber<E> subscriber(Sender<? super E> sink, Executor executor) {
    return new SenderSubscriber<>(
        requireNonNull(sink, "sink"), requireNonNull(executor, "executor"));
  }
}
