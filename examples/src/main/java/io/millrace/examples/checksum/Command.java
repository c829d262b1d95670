package io.millrace.examples.checksum;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.millrace.QueueStats;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;

/** What both programs share: the argument, the printing and the exit status. */
final class Command {
  /**
   * Hands each file's checksum to {@code printer}, one at a time, and returns its queues' stats.
   */
  interface Job {
    Map<String, QueueStats> run(Iterable<Path> files, int workers, Consumer<Checksum> printer)
        throws InterruptedException;
  }

  private final PrintStream out;
  private final PrintStream err;
  private boolean anyFailed;

  Command(OutputStream out, OutputStream err) {
    this.out = new PrintStream(out, false, ISO_8859_1); // One byte a character: see Checksum.
    this.err = new PrintStream(err, true, ISO_8859_1);
  }

  static void main(Job job, String[] args) throws InterruptedException {
    System.exit(new Command(new FileOutputStream(FileDescriptor.out), System.err).run(job, args));
  }

  /** Returns 0 if every file was read, 1 if not, and 2 if the arguments are wrong. */
  int run(Job job, String... args) throws InterruptedException {
    if (args.length > 1) {
      return complain(2, "expected at most one directory, but got " + args.length + " arguments");
    }
    String directory = args.length == 0 ? "." : args[0];
    if (!new File(directory).isDirectory()) {
      return complain(2, "not a directory: " + Checksum.escape(directory));
    }
    return run(job, () -> new FileWalk(Path.of(directory)));
  }

  int run(Job job, Iterable<Path> files) throws InterruptedException {
    try {
      job.run(files, Runtime.getRuntime().availableProcessors(), this::print)
          .forEach((queue, stats) -> err.println(queue + ": " + stats));
      return anyFailed ? 1 : 0;
    } catch (RuntimeException failure) {
      Throwable cause = failure.getCause() == null ? failure : failure.getCause();
      return complain(1, Checksum.escape(String.valueOf(cause.getMessage())));
    }
  }

  private void print(Checksum checksum) {
    if (checksum.failed()) {
      anyFailed = true;
      complain(1, checksum.line());
      return;
    }
    out.print(checksum.line() + "\n");
    if (out.checkError()) {
      throw new IllegalStateException("cannot write the output");
    }
  }

  private int complain(int status, String message) {
    err.println("checksums: " + message);
    return status;
  }
}
