package io.millrace.pipeline;

import static io.millrace.pipeline.Fixtures.AGES;
import static io.millrace.pipeline.Fixtures.upTo;
import static io.millrace.testing.Threads.virtualThreads;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.millrace.BoundedQueue;
import io.millrace.locking.ExpiringQueue;
import io.millrace.ring.RingQueue;
import io.millrace.routing.Select;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Seeded pipelines of every kind of stage. */
@Tag("slow")
@Tag("stress")
class RandomPipelinesTest {
  @Test
  void theyGiveWhatAStreamGives() throws Exception {
    for (int seed = 0; seed < 300; seed++) {
      Twins twins = new Twins(new Random(seed));
      List<Integer> actual = twins.pipeline.threadFactory(threadsFor(seed)).toList();
      twins.check(actual, twins.input.size(), seed);
    }
  }

  @Test
  void howeverTheyEndEachElementIsUsedOrDiscardedOnce() throws Exception {
    for (int seed = 0; seed < 600; seed++) {
      Audit audit = new Audit(new Random(seed));
      Pipeline.Handle run = audit.start(threadsFor(seed));
      Throwable ofFlush = seed % 3 == 0 ? catchThrowable(() -> run.flush(AGES)) : null;
      Throwable outcome = catchThrowable(run::await);
      if (ofFlush != null) {
        assertThat(outcome).as("seed %d", seed).hasSameClassAs(ofFlush);
      }
      assertThat(audit.tokens).as("seed %d", seed).allMatch(token -> token.ends.get() == 1);
      if (outcome != null) {
        assertThat(outcome).as("seed %d", seed).hasNoSuppressedExceptions();
      }
      if (outcome instanceof PipelineException) {
        assertThat(outcome).as("seed %d", seed).hasCauseInstanceOf(IOException.class);
      }
    }
  }

  @Test
  void afterAShutdownTheyGiveWhatAStreamOfTheElementsReadGives() throws Exception {
    for (int seed = 0; seed < 300; seed++) {
      Twins twins = new Twins(new Random(seed));
      List<Integer> actual = new ArrayList<>();
      Pipeline.Handle run = twins.pipeline.threadFactory(threadsFor(seed)).start(actual::add);
      int cut = new Random(-seed).nextInt(1 + twins.input.size());
      while (twins.read.getAsInt() < cut && !run.await(Duration.ZERO)) {
        Thread.yield();
      }
      run.shutdown();
      run.await();
      twins.check(actual, twins.read.getAsInt(), seed);
    }
  }

  @Test
  void afterEachFlushTheyHaveGivenWhatAStreamOfTheElementsSoFarGives() throws Exception {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      Twins twins = new Twins(random, /* live= */ true);
      Queue<Integer> actual = new ConcurrentLinkedQueue<>();
      Pipeline.Handle run = twins.pipeline.threadFactory(threadsFor(seed)).start(actual::add);
      for (int fed = 0; fed < twins.input.size(); ) {
        int end = Math.min(twins.input.size(), fed + random.nextInt(150));
        twins.queue.addAll(twins.input.subList(fed, end));
        fed = end;
        assertThat(run.flush(AGES)).isTrue();
        twins.check(List.copyOf(actual), fed, seed);
      }
      twins.queue.close();
      run.await();
    }
  }

  private static ThreadFactory threadsFor(int seed) throws ReflectiveOperationException {
    return seed % 2 == 1 && Runtime.version().feature() >= 21 ? virtualThreads() : Thread::new;
  }

  /** A pipeline, and the sequential stream that should agree with it. */
  private static final class Twins {
    final List<Integer> input;
    BoundedQueue<Integer> queue;
    IntSupplier read;
    Pipeline<Integer> pipeline;
    private Function<Stream<Integer>, Stream<Integer>> stream = source -> source;
    private boolean ordered = true;

    Twins(Random random) {
      this(random, false);
    }

    /** The source of a live one is a queue that the test has to fill. */
    Twins(Random random, boolean live) {
      input = random.ints(random.nextInt(400), 0, 1000).boxed().toList();
      pipeline = source(random.nextInt(live ? 3 : 5), live).linkCapacity(1 << random.nextInt(8));
      for (int stages = random.nextInt(7); stages > 0; stages--) {
        add(random.nextInt(ordered ? 10 : 6), 1 + random.nextInt(4));
      }
    }

    void check(List<Integer> actual, int inputs, int seed) {
      Stream<Integer> expected = stream.apply(input.stream().limit(inputs));
      assertThat(ordered ? actual : actual.stream().sorted().toList())
          .as("seed %d", seed)
          .isEqualTo((ordered ? expected : expected.sorted()).toList());
    }

    private Pipeline<Integer> source(int kind, boolean live) {
      if (kind < 3) {
        queue = kind == 1 ? ExpiringQueue.fixed(400, AGES, expired -> {}) : RingQueue.lockFree(400);
        if (!live) {
          queue.addAll(input);
          queue.close();
        }
        read = () -> input.size() - queue.size();
        return Pipeline.fromReceiver(
            kind == 2 ? Select.mapped(Select.inTurn(List.of(queue, queue)), x -> x) : queue);
      }
      AtomicInteger count = new AtomicInteger();
      read = count::get;
      Supplier<Stream<Integer>> counted = () -> input.stream().peek(x -> count.incrementAndGet());
      return kind == 3
          ? Pipeline.from(() -> counted.get().iterator())
          : Pipeline.fromStream(counted.get());
    }

    private void add(int kind, int size) {
      switch (kind) {
        case 0 -> set(pipeline.filter(x -> x % 3 != size), s -> s.filter(x -> x % 3 != size));
        case 1 -> set(pipeline.map(size, x -> 3 * x + 1), s -> s.map(x -> 3 * x + 1));
        case 2 -> set(pipeline.mapUnordered(size, x -> x + 7), s -> s.map(x -> x + 7));
        case 3 -> set(pipeline.mapByKey(size, x -> x % 5, x -> x + 9), s -> s.map(x -> x + 9));
        case 4 -> set(pipeline.flatMap(x -> few(x).toList()), s -> s.flatMap(Twins::few));
        case 5 -> set(pipeline.flatMapStream(Twins::few), s -> s.flatMap(Twins::few));
        case 6 -> set(pipeline.limit(40L * size), s -> s.limit(40L * size));
        case 7 -> set(pipeline.takeWhile(x -> x % 97 != 5), s -> s.takeWhile(x -> x % 97 != 5));
        case 8 -> set(pipeline.batch(size, AGES).flatMap(list -> within(list, size, 99)), s -> s);
        default ->
            set(
                pipeline
                    .batch(9, size, x -> x & 3, Duration.ZERO)
                    .map(size, list -> within(list, 9, size))
                    .flatMap(list -> list),
                s -> s);
      }
      ordered &= kind != 3 && (kind != 2 || size == 1);
    }

    private static Stream<Integer> few(int x) {
      return upTo(x & 3).stream();
    }

    /** Where lists end depends on timing, so only their bounds are checked. */
    private static List<Integer> within(List<Integer> list, int max, int maxWeight) {
      assertThat(list).hasSizeBetween(1, max);
      if (list.size() > 1) {
        assertThat(list.stream().mapToInt(x -> x & 3).sum()).isLessThanOrEqualTo(maxWeight);
      }
      return list;
    }

    private void set(Pipeline<Integer> longer, UnaryOperator<Stream<Integer>> sameStage) {
      pipeline = longer;
      stream = stream.andThen(sameStage);
    }
  }

  /** Something to be released, which counts how often it was used or discarded. */
  private record Token(int id, AtomicInteger ends) {}

  /** A pipeline of tokens, in which some call of a user's function fails or stops the run. */
  private static final class Audit {
    final Queue<Token> tokens = new ConcurrentLinkedQueue<>();
    private final AtomicInteger ids = new AtomicInteger();
    private final CompletableFuture<Pipeline.Handle> run = new CompletableFuture<>();
    private final Random random;
    private final AtomicInteger callsUntilTrouble;
    private final int trouble;

    Audit(Random random) {
      this.random = random;
      this.callsUntilTrouble = new AtomicInteger(1 + random.nextInt(1 << random.nextInt(12)));
      this.trouble = random.nextInt(4);
    }

    Pipeline.Handle start(ThreadFactory threads) {
      Pipeline<Token> pipeline =
          source(random.nextInt(3))
              .onDiscard(this::end)
              .threadFactory(threads)
              .linkCapacity(1 << random.nextInt(8));
      for (int stages = random.nextInt(6); stages > 0; stages--) {
        pipeline = extend(pipeline, 1 + random.nextInt(4), random.nextInt(300));
      }
      run.complete(pipeline.start(1 + random.nextInt(3), this::end));
      return run.join();
    }

    private Pipeline<Token> source(int kind) {
      if (kind == 0) {
        return Pipeline.fromStream(Stream.generate(this::newToken).limit(500));
      }
      BoundedQueue<Integer> queue =
          kind == 1 ? RingQueue.spsc(500) : ExpiringQueue.fixed(500, AGES, expired -> {});
      queue.addAll(upTo(500));
      queue.close();
      return Pipeline.fromReceiver(Select.mapped(queue, number -> newToken()));
    }

    private Pipeline<Token> extend(Pipeline<Token> before, int size, int cut) {
      return switch (random.nextInt(10)) {
        case 0 -> before.filter(token -> tick(token.id % 4 != 0));
        case 1 -> before.takeWhile(token -> tick(token.id != cut));
        case 2 -> before.limit(cut);
        case 3 -> before.map(size, this::swap).onDiscard(this::end);
        case 4 -> before.mapUnordered(size, this::swap).onDiscard(this::end);
        case 5 ->
            before.mapByKey(size, token -> tick(token.id % 5), this::swap).onDiscard(this::end);
        case 6 -> before.flatMap(token -> List.of(swap(token), newToken())).onDiscard(this::end);
        case 7 -> before.flatMapStream(token -> opened(swap(token))).onDiscard(this::end);
        case 8 ->
            before
                .batch(size, 3, token -> token.id % 5, Duration.ZERO)
                .flatMap(this::swapAll)
                .onDiscard(this::end);
        default ->
            before
                .batch(size, AGES)
                .filter(batch -> tick(batch.get(0).id % 7 != 0))
                .limit(cut)
                .flatMap(this::swapAll)
                .onDiscard(this::end);
      };
    }

    /** Returns a stream of new tokens, which ends {@code handle} when it is closed. */
    private Stream<Token> opened(Token handle) {
      return Stream.generate(this::newToken).limit(2).onClose(handle.ends::incrementAndGet);
    }

    private Token newToken() {
      Token token = new Token(ids.getAndIncrement(), new AtomicInteger());
      tokens.add(token);
      return token;
    }

    private void end(Token token) throws IOException {
      tick(token.ends.incrementAndGet());
    }

    private Token swap(Token token) throws IOException {
      end(token);
      return newToken();
    }

    private List<Token> swapAll(List<Token> batch) throws IOException {
      batch.forEach(token -> token.ends.incrementAndGet());
      return tick(batch).stream().map(token -> newToken()).toList();
    }

    private <T> T tick(T result) throws IOException {
      if (callsUntilTrouble.decrementAndGet() == 0) {
        switch (trouble) {
          case 0 -> run.join().cancel();
          case 1 -> run.join().shutdown();
          case 2 -> run.join().shutdownNow();
          default -> throw new IOException("trouble");
        }
      }
      return result;
    }
  }
}
