package io.millrace.pipeline;

import static io.millrace.pipeline.Fixtures.AGES;
import static io.millrace.pipeline.Fixtures.upTo;
import static io.millrace.testing.Threads.virtualThreads;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Seeded pipelines of every kind of stage. */
@Tag("slow")
class RandomPipelinesTest {
  @Test
  void theyGiveWhatAStreamGives() throws Exception {
    for (int seed = 0; seed < 300; seed++) {
      Twins twins = new Twins(new Random(seed));
      List<Integer> actual = twins.pipeline.threadFactory(threadsFor(seed)).toList();
      assertThat(twins.ordered ? actual : actual.stream().sorted().toList())
          .as("seed %d", seed)
          .isEqualTo((twins.ordered ? twins.stream : twins.stream.sorted()).toList());
    }
  }

  @Test
  void howeverTheyEndEachElementIsUsedOrDiscardedOnce() throws Exception {
    for (int seed = 0; seed < 600; seed++) {
      Audit audit = new Audit(new Random(seed));
      Throwable outcome = catchThrowable(audit.start(threadsFor(seed))::await);
      assertThat(audit.tokens).as("seed %d", seed).allMatch(token -> token.ends.get() == 1);
      if (outcome != null) {
        assertThat(outcome).as("seed %d", seed).hasNoSuppressedExceptions();
      }
      if (outcome instanceof PipelineException) {
        assertThat(outcome).as("seed %d", seed).hasCauseInstanceOf(IOException.class);
      }
    }
  }

  private static ThreadFactory threadsFor(int seed) throws ReflectiveOperationException {
    return seed % 2 == 1 && Runtime.version().feature() >= 21 ? virtualThreads() : Thread::new;
  }

  /** A pipeline, and the sequential stream that should agree with it. */
  private static final class Twins {
    Pipeline<Integer> pipeline;
    Stream<Integer> stream;
    boolean ordered = true;

    Twins(Random random) {
      List<Integer> input = random.ints(random.nextInt(400), 0, 1000).boxed().toList();
      stream = input.stream();
      pipeline = random.nextBoolean() ? Pipeline.from(input) : Pipeline.fromStream(input.stream());
      pipeline = pipeline.linkCapacity(1 << random.nextInt(8));
      for (int stages = random.nextInt(7); stages > 0; stages--) {
        add(random.nextInt(ordered ? 8 : 5), 1 + random.nextInt(4));
      }
    }

    private void add(int kind, int size) {
      switch (kind) {
        case 0 -> set(pipeline.filter(x -> x % 3 != size), stream.filter(x -> x % 3 != size));
        case 1 -> set(pipeline.map(size, x -> 3 * x + 1), stream.map(x -> 3 * x + 1));
        case 2 -> set(pipeline.mapUnordered(size, x -> x + 7), stream.map(x -> x + 7));
        case 3 -> set(pipeline.mapByKey(size, x -> x % 5, x -> x + 9), stream.map(x -> x + 9));
        case 4 ->
            set(pipeline.flatMap(x -> upTo(x & 3)), stream.flatMap(x -> upTo(x & 3).stream()));
        case 5 -> set(pipeline.limit(40L * size), stream.limit(40L * size));
        case 6 -> set(pipeline.takeWhile(x -> x % 97 != 5), stream.takeWhile(x -> x % 97 != 5));
        default ->
            set(
                pipeline.batch(size, AGES).map(List::hashCode),
                Lists.partition(stream.toList(), size).stream().map(List::hashCode));
      }
      ordered &= kind != 3 && (kind != 2 || size == 1);
    }

    private void set(Pipeline<Integer> longerPipeline, Stream<Integer> longerStream) {
      pipeline = longerPipeline;
      stream = longerStream;
    }
  }

  /** Something to be released, which counts how often it was used or discarded. */
  private record Token(int id, AtomicInteger ends) {}

  /** A pipeline of tokens, in which some call of a user's function fails or cancels the run. */
  private static final class Audit {
    final Queue<Token> tokens = new ConcurrentLinkedQueue<>();
    private final AtomicInteger ids = new AtomicInteger();
    private final CompletableFuture<Pipeline.Handle> run = new CompletableFuture<>();
    private final Random random;
    private final AtomicInteger callsUntilTrouble;
    private final boolean cancels;

    Audit(Random random) {
      this.random = random;
      this.callsUntilTrouble = new AtomicInteger(1 + random.nextInt(1 << random.nextInt(12)));
      this.cancels = random.nextBoolean();
    }

    Pipeline.Handle start(ThreadFactory threads) {
      Pipeline<Token> pipeline =
          Pipeline.fromStream(Stream.generate(this::newToken).limit(500))
              .onDiscard(this::end)
              .threadFactory(threads)
              .linkCapacity(1 << random.nextInt(8));
      for (int stages = random.nextInt(6); stages > 0; stages--) {
        pipeline = extend(pipeline, 1 + random.nextInt(4), random.nextInt(300));
      }
      run.complete(pipeline.start(1 + random.nextInt(3), this::end));
      return run.join();
    }

    private Pipeline<Token> extend(Pipeline<Token> before, int size, int cut) {
      return switch (random.nextInt(8)) {
        case 0 -> before.filter(token -> tick(token.id % 4 != 0));
        case 1 -> before.takeWhile(token -> tick(token.id != cut));
        case 2 -> before.limit(cut);
        case 3 -> before.map(size, this::swap).onDiscard(this::end);
        case 4 -> before.mapUnordered(size, this::swap).onDiscard(this::end);
        case 5 ->
            before.mapByKey(size, token -> tick(token.id % 5), this::swap).onDiscard(this::end);
        case 6 -> before.flatMap(token -> List.of(swap(token), newToken())).onDiscard(this::end);
        default ->
            before
                .batch(size, AGES)
                .filter(batch -> tick(batch.get(0).id % 7 != 0))
                .limit(cut)
                .flatMap(this::swapAll)
                .onDiscard(this::end);
      };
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
        if (!cancels) {
          throw new IOException("trouble");
        }
        run.join().cancel();
      }
      return result;
    }
  }
}
