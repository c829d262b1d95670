package io.millrace.pipeline;

import static java.util.Objects.requireNonNull;

import io.millrace.BoundedQueue;
import io.millrace.QueueStats;
import io.millrace.internal.Checks;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadFactory;

/**
 * A source, then stages, each on threads of its own and joined to the next by a bounded ring. A
 * pipeline is an immutable description: each method returns a new one, and nothing runs until
 * {@link #forEach} or {@link #start}.
 *
 * <p>Memory is bounded by the links' capacities, however long the input is. No stage but {@link
 * #batch} holds an element back to wait for others.
 *
 * <p>The first failure anywhere, an {@code Error} or a null element included, stops every stage and
 * interrupts its threads. Elements in flight are dropped, and the caller gets a {@link
 * PipelineException}. Stopping waits for your functions to return, so they should heed interrupts.
 *
 * <p>Stages are named by kind and position: {@code source}, then for instance {@code map-1}, {@code
 * filter-2} and {@code batch-3}, then {@code sink}. Threads, statistics and errors use these names.
 *
 * @param <T> the type of the elements that the last stage gives
 */
public final class Pipeline<T> {
  private static final int DEFAULT_LINK_CAPACITY = 1024;

  /**
   * A function that may throw.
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
   * @param <T> what it takes
   */
  @FunctionalInterface
  public interface Sink<T> {
    /** Receives one element. */
    void accept(T element) throws Exception;
  }

  private final Stages.Upstream<T> upstream;
  private final int stageCount;
  private final int linkCapacity;
  private final ThreadFactory threadFactory;

  private Pipeline(
      Stages.Upstream<T> upstream, int stageCount, int linkCapacity, ThreadFactory threadFactory) {
    this.upstream = upstream;
    this.stageCount = stageCount;
    this.linkCapacity = linkCapacity;
    this.threadFactory = threadFactory;
  }

  /** Starts a pipeline with the elements of {@code source}, which may be endless. */
  public static <T> Pipeline<T> from(Iterable<? extends T> source) {
    return startingWith(Stages.iterate(requireNonNull(source, "source")));
  }

  /**
   * Starts a pipeline that takes from {@code source}, on one thread, until that is closed and
   * drained. A close with a cause fails the pipeline. The pipeline never closes {@code source}: if
   * it stops early, releasing that queue's producers is up to you.
   */
  public static <T> Pipeline<T> fromQueue(BoundedQueue<? extends T> source) {
    return startingWith(Stages.drain(requireNonNull(source, "source")));
  }

  /** Adds a stage that applies {@code mapper} on one thread. */
  public <R> Pipeline<R> map(Mapper<? super T, ? extends R> mapper) {
    return map(1, mapper);
  }

  /**
   * Adds a stage that applies {@code mapper} on {@code workers} threads and keeps the input order.
   * While one element is slow, the others run about a link's capacity ahead of it and then wait.
   *
   * @throws IllegalArgumentException if {@code workers} is below 1
   */
  public <R> Pipeline<R> map(int workers, Mapper<? super T, ? extends R> mapper) {
    checkMap(workers, mapper);
    String name = nextName("map");
    return then(
        workers == 1
            ? Stages.map(upstream, name, 1, mapper)
            : Stages.mapInOrder(upstream, name, workers, mapper));
  }

  /**
   * Adds a stage that applies {@code mapper} on {@code workers} threads and passes each result on
   * as soon as it is ready.
   *
   * @throws IllegalArgumentException if {@code workers} is below 1
   */
  public <R> Pipeline<R> mapUnordered(int workers, Mapper<? super T, ? extends R> mapper) {
    checkMap(workers, mapper);
    return then(Stages.map(upstream, nextName("mapUnordered"), workers, mapper));
  }

  /** Adds a stage that passes on the elements that {@code filter} accepts. */
  public Pipeline<T> filter(Filter<? super T> filter) {
    return then(Stages.filter(upstream, nextName("filter"), requireNonNull(filter, "filter")));
  }

  /**
   * Adds a stage that gathers elements into lists. A list is passed on when it has {@code max}
   * elements, when {@code linger} has passed since its first, or when the input ends.
   *
   * @throws IllegalArgumentException if {@code max} is below 1 or {@code linger} is negative
   */
  public Pipeline<List<T>> batch(int max, Duration linger) {
    Checks.inRange("max", max, Integer.MAX_VALUE);
    if (requireNonNull(linger, "linger").isNegative()) {
      throw new IllegalArgumentException("linger must not be negative, but is " + linger);
    }
    return then(Stages.batch(upstream, nextName("batch"), max, linger));
  }

  /**
   * Sets the capacity of every link, before and after this call. The default is 1024.
   *
   * @throws IllegalArgumentException unless {@code capacity} is from 1 to 2<sup>30</sup>
   */
  public Pipeline<T> linkCapacity(int capacity) {
    Checks.inRange("capacity", capacity, Checks.MAX_RING_CAPACITY);
    return new Pipeline<>(upstream, stageCount, capacity, threadFactory);
  }

  /** Sets where every stage's threads come from. The pipeline renames them after their stages. */
  public Pipeline<T> threadFactory(ThreadFactory factory) {
    return new Pipeline<>(upstream, stageCount, linkCapacity, requireNonNull(factory, "factory"));
  }

  /**
   * Runs the pipeline into {@code sink}, which gets a thread of its own, and waits for the end.
   * However this call ends, no thread outlives it.
   *
   * @throws PipelineException if the source, a stage or the sink failed
   * @throws InterruptedException if the caller is interrupted, which cancels the run
   */
  public void forEach(Sink<? super T> sink) throws InterruptedException {
    requireNonNull(sink, "sink");
    Checks.notInterrupted();
    Handle run = start(sink);
    try {
      run.await();
    } catch (InterruptedException interrupt) {
      run.cancel();
      throw interrupt;
    }
  }

  /** Starts the pipeline into {@code sink}, which gets a thread of its own, and returns at once. */
  public Handle start(Sink<? super T> sink) {
    requireNonNull(sink, "sink");
    Run run = new Run(linkCapacity, threadFactory);
    Stages.sink(upstream, run, sink);
    run.start();
    return run;
  }

  /** A running pipeline. Any thread may use it. */
  public sealed interface Handle permits Run {
    /**
     * Waits until every thread of the pipeline has ended.
     *
     * @throws PipelineException if the source, a stage or the sink failed
     * @throws java.util.concurrent.CancellationException if the run was cancelled first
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
     * Stops every stage and waits until their threads have ended; called from one of those threads,
     * it does not wait. It does not change the outcome of a run that has finished or failed.
     */
    void cancel();

    /**
     * Returns, by stage name and in pipeline order, the statistics of the link that feeds each
     * stage. The bottleneck is the last stage whose link is full, with producers waiting.
     */
    Map<String, QueueStats> stats();
  }

  private static <T> Pipeline<T> startingWith(Stages.Upstream<T> source) {
    return new Pipeline<>(source, 0, DEFAULT_LINK_CAPACITY, Thread::new);
  }

  private <R> Pipeline<R> then(Stages.Upstream<R> stage) {
    return new Pipeline<>(stage, stageCount + 1, linkCapacity, threadFactory);
  }

  private String nextName(String kind) {
    return kind + "-" + (stageCount + 1);
  }

  private static void checkMap(int workers, Mapper<?, ?> mapper) {
    Checks.inRange("workers", workers, Checks.MAX_RING_CAPACITY);
    requireNonNull(mapper, "mapper");
  }
}
