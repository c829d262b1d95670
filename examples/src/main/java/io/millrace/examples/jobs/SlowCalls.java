package io.millrace.examples.jobs;

import io.millrace.pipeline.Pipeline;
import io.millrace.pipeline.Pipeline.Mapper;
import java.io.InputStream;
import java.util.List;
import java.util.concurrent.ThreadFactory;

/** Many slow calls at once, whose responses must be closed however the job ends. */
public final class SlowCalls {
  private SlowCalls() {}

  /** Returns the body of each address, in order. On JDK 21 or later, give it virtual threads. */
  public static List<byte[]> fetchAll(
      List<String> addresses, Mapper<String, InputStream> open, int atOnce, ThreadFactory threads)
      throws InterruptedException {
    return Pipeline.from(addresses)
        .threadFactory(threads)
        .map(atOnce, open)
        .onDiscard(InputStream::close)
        .map(SlowCalls::readAndClose)
        .toList();
  }

  private static byte[] readAndClose(InputStream response) throws Exception {
    try (response) {
      return response.readAllBytes();
    }
  }
}
