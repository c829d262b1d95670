package io.millrace.pipeline;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.millrace.BoundedQueue;
import io.millrace.QueueStats;
import io.millrace.Receiver;
import io.millrace.internal.pipeline.run.Discarder;
import io.millrace.internal.pipeline.run.Run;
import io.millrace.internal.pipeline.stages.BatchStep;
import io.millrace.internal.pipeline.stages.FilterStep;
import io.millrace.internal.pipeline.stages.FlatMapStep;
import io.millrace.internal.pipeline.stages.FlatMapStreamStep;
import io.millrace.internal.pipeline.stages.IterableSource;
import io.millrace.internal.pipeline.stages.LimitStep;
import io.millrace.internal.pipeline.stages.MapStep;
import io.millrace.internal.pipeline.stages.ReceiverSource;
import io.millrace.internal.pipeline.stages.SinkStep;
import io.millrace.internal.pipeline.stages.SourceStep;
import io.millrace.internal.pipeline.stages.Step;
import io.millrace.internal.pipeline.stages.StreamSource;
import io.millrace.internal.pipeline.stages.TakeWhileStep;
import io.millrace.internal.pipeline.stages.parallel.KeyedMapStep;
import io.millrace.internal.pipeline.stages.parallel.OrderedMapStep;
import io.millrace.internal.util.Checks;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadFactory;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A source, then stages, each on threads of its own and joined to the next by a link, which is a
 * bounded queue. A pipeline is an immutable description: each method returns a new one, and nothing
 * runs until {@link #forEach}, {@link #toList} or {@link #start} begins a <i>run</i> into a
 * <i>sink</i>.
 *
 * <pre>{@code
 * Pipeline.from(List.of("1", "2", "3"))
 *     .map(4, Integer::parseInt) // Four workers, input order kept.
 *     .batch(100, Duration.ofMillis(5))
 *     .forEach(System.out::println);
 * }</pre>
 *
 * <p>Memory is bounded by the links' capacities, however long the input is. Besides the elements
 * that it is working on, a stage reads at most its link's capacity ahead. No stage but {@link
 * #batch} holds an element back to wait for others.
 *
 * <p>A run succeeds only if the sink saw the end of its input. The first failure anywhere, a null
 * element or an {@code OutOfMemoryError} included, stops every stage and interrupts its threads.
 * Elements still in the run are {@linkplain #onDiscard discarded}, and the caller gets a {@link
 * PipelineException}. Stopping waits for your functions to return, so they should heed interrupts.
 *
 * <p>Stages are named by kind and position, unless {@link #named} says otherwise: {@code source},
 * then for instance {@code map-1}, {@code filter-2} and {@code batch-3}, then {@code sink}.
 * Threads, statistics and errors use these names.
 *
 * <p>By default the threads are platform threads that inherit the daemon status of the thread that
 * starts the run. So a run started from {@code main} keeps the JVM alive, and one started from a
 * daemon thread, as every virtual thread is, does not. A {@link #threadFactory} decides for itself.
 *
 * @param <T> the type of the elements that the last stage gives
 */
public final class Pipeline<T> {
  private static final int DEFAULT_LINK_CAPACITY = 1024;

  /**
   * A function that may throw.
   *
   * <pre>{@code
   * Pipeline.Mapper<Path, String> read = Files::readString;
   * }</pre>
   *
   * @param <T> what it takes
   * @param <R> what it gives
   */
  @FunctionalInterface
  public interface Mapper<T, R> {
    /** Returns the element to pass on, which must not be null. */
    R apply(T element) throws Exception;
  }

  /**
   * A predicate that may throw.
   *
   * <pre>{@code
   * Pipeline.Filter<Path> notEmpty = file -> Files.size(file) > 0;
   * }</pre>
   *
   * @param <T> what it tests
   */
  @FunctionalInterface
  public interface Filter<T> {
    /** Returns whether to pass the element on. */
    boolean test(T element) throws Exception;
  }

  /**
   * A consumer that may throw.
   *
   * <pre>{@code
   * Pipeline.Sink<Path> delete = Files::delete;
   * }</pre>
   *
   * @param <T> what it takes
   */
  @FunctionalInterface
  public interface Sink<T> {
    /** Receives one element. */
    void accept(T element) throws Exception;
  }

  private final Plan<T> plan;
  private final int linkCapacity;
  private final ThreadFactory threadFactory;

  private Pipeline(Plan<T> plan, int linkCapacity, ThreadFactory threadFactory) {
    this.plan = plan;
    this.linkCapacity = linkCapacity;
    this.threadFactory = threadFactory;
  }

  /**
   * Starts a pipeline with the elements of {@code source}, which may be endless. It iterates, so
   * given a queue it reads a snapshot and removes nothing. To consume a queue, use {@link
   * #fromQueue}.
   */
  public static <T> Pipeline<T> from(Iterable<? extends T> source) {
    return startingWith(new IterableSource<>(requireNonNull(source, "source")));
  }

  /**
   * Starts a pipeline with the elements of {@code source}, which may be endless and is read on one
   * thread. The run closes it once, however that ends. A stream can be read only once, so a second
   * run fails.
   */
  public static <T> Pipeline<T> fromStream(Stream<? extends T> source) {
    return startingWith(new StreamSource<>(requireNonNull(source, "source")));
  }

  /**
   * Starts a pipeline that takes from {@code source}, on one thread, until that is closed and
   * drained. It takes what its first link has room for, and one more at most. After a close with a
   * cause, all that the queue accepted reaches the sink, and then the run fails, unless it has
   * ended early. The pipeline never closes {@code source}: if it stops early, releasing that
   * queue's producers is up to you.
   */
  public static <T> Pipeline<T> fromQueue(BoundedQueue<? extends T> source) {
    return fromReceiver(source);
  }

  /**
   * As {@link #fromQueue}, for any receiver, such as a select or a subscription. Close a
   * subscription when the run ends, or it holds up its broadcast.
   */
  public static <T> Pipeline<T> fromReceiver(Receiver<? extends T> source) {
    return startingWith(new ReceiverSource<>(requireNonNull(source, "source")));
  }

  /** Adds a stage that applies {@code mapper} on one thread. */
  public <R> Pipeline<R> map(Mapper<? super T, ? extends R> mapper) {
    return map(1, mapper);
  }

  /**
   * Adds a stage that applies {@code mapper} on {@code workers} threads and keeps the input order.
   * While one element is slow, the others run about a link's capacity ahead of it and then wait.
   *
   * @throws IllegalArgumentException if {@code workers} is below 1 or above 2<sup>30</sup>
   */
  public <R> Pipeline<R> map(int workers, Mapper<? super T, ? extends R> mapper) {
    checkMap(workers, mapper);
    Step<T, R> step =
        workers == 1
            ? new MapStep<>(1, mapper::apply)
            : new OrderedMapStep<>(workers, mapper::apply);
    return with(plan.mapping("map", step));
  }

  /**
   * Adds a stage that applies {@code mapper} on {@code workers} threads and passes each result on
   * as soon as it is ready.
   *
   * @throws IllegalArgumentException if {@code workers} is below 1 or above 2<sup>30</sup>
   */
  public <R> Pipeline<R> mapUnordered(int workers, Mapper<? super T, ? extends R> mapper) {
    checkMap(workers, mapper);
    return with(plan.mapping("mapUnordered", new MapStep<>(workers, mapper::apply)));
  }

  /**
   * Adds a stage that applies {@code mapper} on {@code workers} threads. Elements with equal keys
   * are mapped one at a time, each call <i>happening-before</i> the next, and leave in input order.
   * Others run in parallel: a slow key holds up only itself, until a link's capacity of elements is
   * waiting. A key is forgotten as soon as it has no element in the stage.
   *
   * @param key gives an element's key, which must not be null; it runs on one thread. Keys that are
   *     arrays are compared by content.
   * @throws IllegalArgumentException if {@code workers} is below 1 or above 2<sup>30</sup>
   */
  public <R> Pipeline<R> mapByKey(
      int workers, Mapper<? super T, ?> key, Mapper<? super T, ? extends R> mapper) {
    checkMap(workers, mapper);
    requireNonNull(key, "key");
    return with(plan.mapping("mapByKey", new KeyedMapStep<>(workers, key::apply, mapper::apply)));
  }

  /**
   * Adds a stage that passes on the elements of each iterable that {@code mapper} gives. It reads
   * an iterable only as the next link has room, so that may be endless. An iterable that is {@link
   * java.io.Closeable} and not a collection, such as a directory stream, is closed however the run
   * ends.
   */
  public <R> Pipeline<R> flatMap(Mapper<? super T, ? extends Iterable<? extends R>> mapper) {
    requireNonNull(mapper, "mapper");
    return with(plan.flattening("flatMap", new FlatMapStep<T, R>(mapper::apply)));
  }

  /**
   * As {@link #flatMap}, for streams. Each is read only as the next link has room, so it may be
   * endless, and is closed once, however the run ends.
   */
  public <R> Pipeline<R> flatMapStream(Mapper<? super T, ? extends Stream<? extends R>> mapper) {
    requireNonNull(mapper, "mapper");
    return with(plan.flattening("flatMapStream", new FlatMapStreamStep<T, R>(mapper::apply)));
  }

  /** Adds a stage that passes on the elements that {@code filter} accepts. */
  public Pipeline<T> filter(Filter<? super T> filter) {
    return with(plan.selecting("filter", new FilterStep<>(requireNonNull(filter, "filter")::test)));
  }

  /**
   * Adds a stage that passes elements on until {@code filter} refuses one. Then it ends the run
   * early, as {@link #limit} does. That element, and all that the stages before have read beyond
   * it, are {@linkplain #onDiscard discarded}.
   */
  public Pipeline<T> takeWhile(Filter<? super T> filter) {
    return with(
        plan.selecting("takeWhile", new TakeWhileStep<>(requireNonNull(filter, "filter")::test)));
  }

  /**
   * Adds a stage that passes on the first {@code count} elements. With the last of them it stops
   * the stages before it, and those after it finish normally. What a stopped stage throws from then
   * on is ignored. A function that is still running there is interrupted only when the sink has
   * finished, or after a second, since an interrupt closes any channel that its thread uses.
   *
   * <p>If only {@link #map}, {@link #takeWhile} and other limits come before it, the source reads
   * no more than {@code count} elements. After any other stage, the source reads ahead: what it has
   * read beyond the limit is {@linkplain #onDiscard discarded}, and a failure on such an element
   * may still fail the run.
   *
   * @throws IllegalArgumentException if {@code count} is negative
   */
  public Pipeline<T> limit(long count) {
    if (count < 0) {
      throw new IllegalArgumentException("count must not be negative, but is " + count);
    }
    return with(plan.selecting("limit", new LimitStep<>(count)));
  }

  /**
   * Adds a stage that gathers elements into lists. A list is passed on when it has {@code max}
   * elements, when the input ends, or when {@code linger} has passed since its first element. In
   * the last case it goes on filling for as long as a later stage that handles these lists has no
   * free worker. Those are the stages up to and including the next {@link #flatMap} or batch, or
   * else the sink. So a slow sink gets full lists.
   *
   * <p>Links up to the next {@link #flatMap} hold {@code linkCapacity / max} lists, at least two.
   *
   * @throws IllegalArgumentException if {@code max} is below 1 or {@code linger} is negative
   */
  public Pipeline<List<T>> batch(int max, Duration linger) {
    return batching(max, Long.MAX_VALUE, null, linger);
  }

  /**
   * As {@link #batch(int, Duration)}, but a list also ends before an element that would take it
   * over {@code maxWeight}, and as soon as it has reached that. It always has at least one element,
   * however heavy.
   *
   * @param weigher gives an element's weight, such as its size in bytes; a negative one fails the
   *     run
   * @throws IllegalArgumentException if {@code max} or {@code maxWeight} is below 1, or {@code
   *     linger} is negative
   */
  public Pipeline<List<T>> batch(
      int max, long maxWeight, ToIntFunction<? super T> weigher, Duration linger) {
    Checks.atLeastOne("maxWeight", maxWeight);
    return batching(max, maxWeight, requireNonNull(weigher, "weigher"), linger);
  }

  /**
   * Renames the last stage, which may be the source.
   *
   * @throws IllegalArgumentException if {@code name} is blank or another stage's, the sink included
   */
  public Pipeline<T> named(String name) {
    if (requireNonNull(name, "name").isBlank()) {
      throw new IllegalArgumentException("name must not be blank, but is \"" + name + "\"");
    }
    return with(plan.named(name));
  }

  /**
   * Calls {@code handler} for each element of the last stage that will not be used. It gets each
   * one that is filtered out, or is still in the run when that stops, once. It does not get one
   * that was given to a later mapper or the sink, even if that threw. All that happens before
   * {@link #forEach} or {@link Handle#await()} ends.
   *
   * <p>The handler still covers an element after a {@link #filter}, {@link #takeWhile}, {@link
   * #limit} or {@link #batch}. If several cover an element, each gets it. An element that a source
   * has not read is not covered. Nor is one that a {@link #flatMap} has not reached, unless its
   * iterable is a {@link java.util.Collection}.
   *
   * <p>Several threads may call the handler at once, and the run never interrupts it. If it throws,
   * the run fails in the name of this stage, and the handler still gets the rest.
   */
  public Pipeline<T> onDiscard(Sink<? super T> handler) {
    return with(plan.onDiscard(requireNonNull(handler, "handler")::accept));
  }

  /**
   * Sets the capacity of every link, before and after this call. The default is 1024.
   *
   * @throws IllegalArgumentException unless {@code capacity} is from 1 to 2<sup>30</sup>
   */
  public Pipeline<T> linkCapacity(int capacity) {
    Checks.inRange("capacity", capacity, Checks.MAX_RING_CAPACITY);
    return new Pipeline<>(plan, capacity, threadFactory);
  }

  /**
   * Sets where every stage's threads come from. The pipeline renames them after their stages, and
   * leaves their daemon status alone. Busy virtual threads pause now and then between two elements,
   * so that other virtual threads can run.
   */
  public Pipeline<T> threadFactory(ThreadFactory factory) {
    return new Pipeline<>(plan, linkCapacity, requireNonNull(factory, "factory"));
  }

  /**
   * Runs the pipeline into {@code sink}, which gets a thread of its own, and waits for the end.
   * However this call ends, no thread outlives it.
   *
   * @throws PipelineException if the source, a stage or the sink failed
   * @throws InterruptedException if the caller is interrupted, which cancels the run
   */
  public void forEach(Sink<? super T> sink) throws InterruptedException {
    forEach(1, sink);
  }

  /**
   * As {@link #forEach(Sink)}, but calls {@code sink} on {@code workers} threads, in no set order.
   *
   * @throws IllegalArgumentException if {@code workers} is below 1 or above 2<sup>30</sup>
   */
  public void forEach(int workers, Sink<? super T> sink) throws InterruptedException {
    SinkStep<T> last = sinkStep(workers, sink);
    Run run = newRun();
    run.runToEnd(wiring(run, last));
  }

  /**
   * Runs the pipeline as {@link #forEach(Sink)} does, and returns its elements in a new list. If it
   * throws instead, the elements gathered so far are {@linkplain #onDiscard discarded}.
   */
  public List<T> toList() throws InterruptedException {
    Run run = newRun();
    List<T> results = new ArrayList<>();
    Discarder<List<T>> gathered = plan.discarder().inLists();
    try {
      run.runToEnd(wiring(run, new SinkStep<>(1, element -> gather(run, element, results))));
      return results;
    } catch (Throwable failure) {
      run.discard(gathered, results);
      throw failure;
    }
  }

  /** Starts the pipeline into {@code sink}, which gets a thread of its own, and returns at once. */
  public Handle start(Sink<? super T> sink) {
    return start(1, sink);
  }

  /**
   * As {@link #start(Sink)}, but calls {@code sink} on {@code workers} threads, in no set order.
   *
   * @throws IllegalArgumentException if {@code workers} is below 1 or above 2<sup>30</sup>
   */
  public Handle start(int workers, Sink<? super T> sink) {
    SinkStep<T> last = sinkStep(workers, sink);
    Run run = newRun();
    run.start(wiring(run, last));
    return new RunHandle(run);
  }

  /**
   * A running pipeline. Any thread may use it.
   *
   * <pre>{@code
   * Pipeline.Handle run = Pipeline.fromQueue(jobs).start(database::write);
   * run.shutdown();
   * if (!run.await(Duration.ofSeconds(10))) {
   *   run.shutdownNow();
   * }
   * }</pre>
   */
  public sealed interface Handle {
    // A new method is a default: compatibility checkers take an abstract one for a break.

    /**
     * Waits until every thread of the pipeline has ended.
     *
     * @throws PipelineException if the source, a stage or the sink failed
     * @throws java.util.concurrent.CancellationException if the run was cancelled first
     * @throws IllegalStateException if the caller is one of those threads, or a thread of another
     *     run that one of them is waiting for
     * @throws InterruptedException if the caller is interrupted; the run goes on
     */
    void await() throws InterruptedException;

    /**
     * As {@link #await()}, for at most {@code timeout}.
     *
     * @return false if the run is still going
     * @throws InterruptedException if the caller is interrupted; the run goes on
     */
    boolean await(Duration timeout) throws InterruptedException;

    /**
     * Stops every stage and waits until their threads have ended, which includes any {@linkplain
     * Pipeline#onDiscard discard handler} that they run. It does not change the outcome of a run
     * that has finished or failed.
     *
     * <p>If you hold a lock that the run needs, use {@link #shutdownNow}. Where waiting could
     * deadlock, this returns without waiting. That is so on this run's own threads, on a thread of
     * another run that this one is waiting for, and in another run's callback or discard handler
     * once this run's outcome is known.
     */
    void cancel();

    /**
     * Stops reading from the source, and returns at once. Everything that was read goes through to
     * the sink, batches no longer linger, and the run succeeds unless a stage fails. A source queue
     * keeps all that was not read, and stays open.
     *
     * <p>A source that is waiting is interrupted, and with it a queue's listener or a select's
     * function that it is running. An iterable or a stream may be interrupted wherever it is. If
     * the source then throws or gives null, it ends, and an element that it was making is lost. A
     * source that ignores interrupts keeps the run going until it returns, and so does an endless
     * {@link Pipeline#flatMap}.
     */
    default void shutdown() {
      run().shutdown();
    }

    /**
     * Waits until the sink has finished with every element that was in the run, or waiting in its
     * source, when this call began. An element that was filtered out counts as finished. Batches do
     * not linger meanwhile, and the run goes on afterwards. Any number of threads may flush at
     * once.
     *
     * <p>From a queue, a select or a subscription, the source reads as many elements as were queued
     * at the call, or until it finds none. Elements that arrive later delay a flush by that many at
     * most. If the source is not first in, first out, as with a priority queue, a fair queue or a
     * select, a later element can take an earlier one's place in that count, and the earlier one
     * may still be queued afterwards. From an iterable, a stream or a receiver of your own, a flush
     * covers only what has been read. After a {@link #shutdown} or an early end, it covers only
     * what was read and not discarded.
     *
     * <p>A flush may pause the source until the stages are idle. Elements that wait in the source
     * can be evicted or expire meanwhile. The source reads on between two pauses, so constant
     * flushing cannot stop it. Flushes that overlap share pauses where they can. So an element that
     * is stuck in a stage can keep the source paused for as long as any flush is waiting.
     *
     * <p>A new call also covers what has arrived since the last one. So on a busy run, use one long
     * time-out: short flushes in a loop may never succeed.
     *
     * @return true if those elements are finished or the run has succeeded, and false if the time
     *     ran out, after which the run carries on as before
     * @throws PipelineException if the source, a stage or the sink has failed
     * @throws java.util.concurrent.CancellationException if the run was cancelled
     * @throws IllegalStateException if the caller is one of the run's own threads
     * @throws InterruptedException if the caller is interrupted; the run goes on
     */
    default boolean flush(Duration timeout) throws InterruptedException {
      return run().flush(nanosOf(timeout));
    }

    /** As {@link #cancel()}, but returns at once. */
    default void shutdownNow() {
      run().shutdownNow();
    }

    /**
     * Returns a {@code CompletionStage} that completes as soon as the outcome is known: normally,
     * with the {@link PipelineException}, or cancelled. Unlike {@link #await()}, it does not wait
     * for a thread that ignores interrupts, such as a source that reads standard input. After an
     * early end, it waits 200 ms for such a thread. If that thread later fails to close or discard
     * something, only {@code await} reports it.
     *
     * <p>Each call gives a new stage, and completing or cancelling that does nothing to the run.
     * The run keeps them all until it ends, so do not ask for a new one in a loop. Actions that are
     * not asynchronous may run on one of the run's threads, so keep them short.
     */
    default CompletionStage<Void> completion() {
      return run().completion();
    }

    /**
     * Returns, by stage name and in pipeline order, the statistics of the link that feeds each
     * stage. Its size, up to its capacity, includes elements that the stage has read but not begun.
     * The bottleneck is the last stage whose link is full, with producers waiting.
     */
    Map<String, QueueStats> stats();

    private Run run() {
      return ((RunHandle) this).run();
    }
  }

  private record RunHandle(Run run) implements Handle {
    @Override
    public void await() throws InterruptedException {
      run.await();
    }

    @Override
    public boolean await(Duration timeout) throws InterruptedException {
      return run.await(nanosOf(timeout));
    }

    @Override
    public void cancel() {
      run.cancel();
    }

    @Override
    public Map<String, QueueStats> stats() {
      return run.stats();
    }
  }

  private static long nanosOf(Duration timeout) {
    return Math.max(0, NANOSECONDS.convert(requireNonNull(timeout, "timeout")));
  }

  private static <T> Pipeline<T> startingWith(SourceStep<T> source) {
    return new Pipeline<>(Plan.from(source), DEFAULT_LINK_CAPACITY, Thread::new);
  }

  private <R> Pipeline<R> with(Plan<R> newPlan) {
    return new Pipeline<>(newPlan, linkCapacity, threadFactory);
  }

  private Pipeline<List<T>> batching(
      int max, long maxWeight, @Nullable ToIntFunction<? super T> weigher, Duration linger) {
    Checks.inRange("max", max, Integer.MAX_VALUE);
    if (requireNonNull(linger, "linger").isNegative()) {
      throw new IllegalArgumentException("linger must not be negative, but is " + linger);
    }
    long lingerNanos = NANOSECONDS.convert(linger);
    return with(plan.batching(new BatchStep<T>(max, maxWeight, weigher, lingerNanos)));
  }

  private Run newRun() {
    return new Run(plan.namesWithSink(), threadFactory, PipelineException::blank);
  }

  private Runnable wiring(Run run, SinkStep<T> sink) {
    return () -> plan.wire(run, linkCapacity, sink);
  }

  private void gather(Run run, T element, List<T> results) {
    try {
      results.add(element);
    } catch (OutOfMemoryError full) {
      run.discard(plan.discarder(), element);
      throw full;
    }
  }

  private SinkStep<T> sinkStep(int workers, Sink<? super T> sink) {
    checkWorkers(workers);
    return new SinkStep<>(workers, requireNonNull(sink, "sink")::accept);
  }

  private static void checkMap(int workers, Mapper<?, ?> mapper) {
    checkWorkers(workers);
    requireNonNull(mapper, "mapper");
  }

  private static void checkWorkers(int workers) {
    Checks.inRange("workers", workers, Checks.MAX_RING_CAPACITY);
  }
}
