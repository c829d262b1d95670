package io.millrace.examples.checksum;

import io.millrace.QueueStats;
import io.millrace.pipeline.Pipeline;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;

/** Checksums through a {@link Pipeline}. The output is in the order of the walk. */
public final class PipelineChecksums {
  private PipelineChecksums() {}

  public static void main(String[] args) throws InterruptedException {
    Command.main(PipelineChecksums::run, args);
  }

  static Map<String, QueueStats> run(Iterable<Path> files, int workers, Consumer<Checksum> printer)
      throws InterruptedException {
    Pipeline.Handle run = Pipeline.from(files).map(workers, Checksum::of).start(printer::accept);
    try {
      run.await();
    } finally {
      run.cancel();
    }
    return run.stats();
  }
}
