package io.millrace.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.testing.FullHeap;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The JVM allocates when it first runs some code, so the heap fills up at the first element. */
@Tag("slow")
class FirstElementTest {
  @ParameterizedTest
  @ValueSource(strings = {"source", "map", "ordered map", "key", "mapByKey", "filter", "takeWhile"})
  void itIsUsedOrDiscardedOnce(String guilty) throws Exception {
    assertThat(FullHeap.fork(OneElement.class, guilty)).containsExactly("ended 1");
  }

  static final class OneElement {
    private static volatile boolean waiting;
    private static volatile int ends;

    public static void main(String[] args) throws Exception {
      Pipeline.Sink<Object> end = element -> end();
      Pipeline<Object> one = Pipeline.from(List.of(new Object())).onDiscard(end);
      Pipeline<Object> pipeline =
          switch (args[0]) {
            case "source" ->
                Pipeline.fromStream(Stream.of(new Object()).map(OneElement::fill)).onDiscard(end);
            case "map" -> one.map(OneElement::fill).onDiscard(end);
            case "ordered map" -> one.map(2, OneElement::fill).onDiscard(end);
            case "key" -> one.mapByKey(2, OneElement::fill, element -> element).onDiscard(end);
            case "mapByKey" -> one.mapByKey(2, element -> element, OneElement::fill).onDiscard(end);
            case "filter" -> one.filter(element -> fill(element) != null);
            default -> one.takeWhile(element -> fill(element) == null);
          };
      Pipeline.Handle run = pipeline.start(end);
      FullHeap.release(); // Both are called now so that calling them later takes no memory.
      run.await(Duration.ofMillis(1));
      waiting = true;
      try {
        run.await();
      } catch (PipelineException failure) {
        // Whether it fails or not, the element must be accounted for.
      }
      FullHeap.release();
      System.out.println("ended " + ends);
    }

    private static synchronized void end() {
      ends++;
    }

    private static Object fill(Object element) {
      while (!waiting) {
        Thread.yield();
      }
      FullHeap.fill(0);
      return element;
    }
  }
}
