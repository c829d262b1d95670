package io.millrace.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AsyncLoggingTest {
  private final AsyncLogging benchmark = new AsyncLogging();

  /** A round ends only when exactly its lines have been written. */
  @ParameterizedTest
  @ValueSource(strings = {"millrace-lockFree", "log4j-ArrayBlockingQueue", "log4j-jctools-park"})
  void everyLineArrivesAndNoneIsPrinted(String queue) throws Exception {
    benchmark.queue = queue;
    benchmark.producers = 2;
    PrintStream console = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      benchmark.start();
      benchmark.lines();
      benchmark.stop();
    } finally {
      System.setOut(console);
    }
    assertThat(printed.size()).isZero();
  }

  @Test
  void anUnknownQueueIsNamed() {
    benchmark.queue = "log4j-nothing";
    assertThatIllegalArgumentException()
        .isThrownBy(benchmark::start)
        .withMessageContaining("log4j-nothing");
  }
}
