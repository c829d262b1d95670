package io.millrace.benchmarks;

import com.conversantmedia.util.concurrent.SpinPolicy;
import io.millrace.benchmarks.harness.Crew;
import io.millrace.benchmarks.harness.Defaults;
import io.millrace.benchmarks.harness.Queues;
import java.io.OutputStream;
import java.util.Locale;
import java.util.concurrent.atomic.LongAdder;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.Logger;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.AsyncAppender;
import org.apache.logging.log4j.core.appender.OutputStreamAppender;
import org.apache.logging.log4j.core.async.ArrayBlockingQueueFactory;
import org.apache.logging.log4j.core.async.BlockingQueueFactory;
import org.apache.logging.log4j.core.async.DisruptorBlockingQueueFactory;
import org.apache.logging.log4j.core.async.JCToolsBlockingQueueFactory;
import org.apache.logging.log4j.core.async.LinkedTransferQueueFactory;
import org.apache.logging.log4j.core.config.AppenderRef;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.config.NullConfiguration;
import org.apache.logging.log4j.core.layout.PatternLayout;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Log4j 2's AsyncAppender, with its default settings apart from the queue: 1,024 events, and a
 * caller waits when they are full. Its thread formats each line into a stream that only counts, so
 * no disk is measured. A round ends when its last line is written.
 */
@SuppressWarnings("NullAway.Init") // JMH sets the parameters.
public class AsyncLogging extends Defaults {
  private static final int LINES = 50_000;
  private static final String PATTERN = "%d %-5level [%thread] %logger - %message%n";

  @Param({"millrace-lockFree", "log4j-ArrayBlockingQueue"})
  public String queue;

  @Param("2")
  public int producers;

  private final LongAdder linesWritten = new LongAdder();
  private LoggerContext context;
  private Logger logger;
  private Crew crew;

  @Setup
  public void start() throws ReflectiveOperationException {
    BlockingQueueFactory<LogEvent> queues = factory(queue);
    crew = new Crew(producers, 1, false);
    Configuration configuration = new NullConfiguration();
    context = new LoggerContext("benchmark");
    context.start(configuration);

    PatternLayout layout = PatternLayout.newBuilder().setPattern(PATTERN).build();
    Appender writer =
        OutputStreamAppender.createAppender(
            layout, null, new LineCounter(), "writer", false, false);
    writer.start();
    configuration.addAppender(writer);

    AsyncAppender.Builder<?> builder = AsyncAppender.newBuilder();
    builder.setName("async");
    builder.setConfiguration(configuration);
    builder.setAppenderRefs(
        new AppenderRef[] {AppenderRef.createAppenderRef("writer", null, null)});
    builder.setBlockingQueueFactory(queues);
    Appender async = builder.build();
    async.start();
    configuration.addAppender(async);

    // Not additive, or each line would also reach the console that Log4j gives the root logger.
    LoggerConfig orders = new LoggerConfig("orders", Level.INFO, /* additive= */ false);
    orders.addAppender(async, null, null);
    configuration.addLogger("orders", orders);
    logger = Queues.tenured(context.getLogger("orders"));
  }

  @TearDown
  public void stop() {
    crew.close();
    context.stop();
  }

  @Benchmark
  @OperationsPerInvocation(LINES)
  public void lines() throws Exception {
    crew.round(LINES, this::log, lines -> 0);
    Crew.awaitBacklog(linesWritten, LINES);
  }

  private long log(int lines) {
    for (int i = 0; i < lines; i++) {
      logger.info("Order {} accepted", i);
    }
    return 0;
  }

  /** The names that start with "log4j-" are Log4j's own four factories, with their settings. */
  private static BlockingQueueFactory<LogEvent> factory(String name) {
    String setting = name.substring(name.lastIndexOf('-') + 1).toUpperCase(Locale.ROOT);
    if (name.startsWith("log4j-conversant-")) {
      return DisruptorBlockingQueueFactory.createFactory(SpinPolicy.valueOf(setting));
    }
    if (name.startsWith("log4j-jctools-")) {
      return JCToolsBlockingQueueFactory.createFactory(
          JCToolsBlockingQueueFactory.WaitStrategy.valueOf(setting));
    }
    return switch (name) {
      case "log4j-ArrayBlockingQueue" -> ArrayBlockingQueueFactory.createFactory();
      case "log4j-LinkedTransferQueue" -> LinkedTransferQueueFactory.createFactory();
      default -> capacity -> Queues.blocking(name, capacity);
    };
  }

  private final class LineCounter extends OutputStream {
    @Override
    public void write(int character) {
      if (character == '\n') {
        linesWritten.increment();
      }
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      for (int i = offset; i < offset + length; i++) {
        write(bytes[i]);
      }
    }
  }
}
