package io.millrace.internal.pipeline.run;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How a run ended. Recording it needs no memory: both exceptions are made in advance, and a monitor
 * guards them because even the first use of an atomic variable may allocate.
 */
final class Outcome {
  /** Enough to show a pattern. Every worker of a wide stage may fail in one outage. */
  private static final int MOST_SUPPRESSED = 16;

  private static final String CANCELLED = "The pipeline was cancelled";

  private final Supplier<FailureReport> blankReports;
  private final String sinkName;
  private final FailureReport failure;
  private final CancellationException cancellation = new CancellationException(CANCELLED);
  private final Completion completion;

  /** Kept apart from the exceptions, to which a caller may add. */
  private final List<Throwable> suppressed = new ArrayList<>(MOST_SUPPRESSED);

  private @Nullable RuntimeException reason;
  private String failedStage = "";
  private boolean sinkFinished;
  private boolean thrown;

  Outcome(Supplier<FailureReport> blankReports, String sinkName) {
    this.blankReports = blankReports;
    this.sinkName = sinkName;
    this.failure = blankReports.get();
    this.completion = new Completion(failure.exception(), cancellation);
  }

  /**
   * Returns whether this is the first trouble. It counts even after the sink has finished, when it
   * can only come from clearing up.
   */
  synchronized boolean fail(String stage, Throwable cause) {
    if (reason != null) {
      suppress(cause);
      return false;
    }
    failure.blame().accept(stage, cause);
    failedStage = stage;
    reason = failure.exception();
    return true;
  }

  /** Returns whether it came in time. */
  synchronized boolean cancel() {
    if (reason != null || sinkFinished) {
      return false;
    }
    reason = cancellation;
    return true;
  }

  /**
   * The sink has seen the end of its input. Nothing else leads to success. Returns whether the run
   * was still going.
   */
  synchronized boolean finish() {
    sinkFinished = true;
    return reason == null;
  }

  synchronized boolean isDecided() {
    return reason != null || sinkFinished;
  }

  /** Attaches {@code later} to the failure or cancellation, if there has been one. */
  @SuppressWarnings("ReferenceEquality") // One exception may be thrown twice.
  synchronized void suppress(Throwable later) {
    if (reason == null || later == reason || later == reason.getCause()) {
      return;
    }
    if (suppressed.size() < MOST_SUPPRESSED) {
      try {
        suppressed.add(later);
        reason.addSuppressed(later);
      } catch (OutOfMemoryError full) {
        // The first failure is on record, and stopping matters more than this one.
      }
    }
  }

  CompletableFuture<Void> listen() {
    return completion.listen();
  }

  /** Tells those who asked for the completion. Call it only once the outcome is known. */
  void announce() {
    completion.settle(reason());
  }

  /** Call it only once every thread has ended. */
  void throwUnlessSuccess() {
    RuntimeException trouble = reason();
    completion.settle(trouble);
    if (trouble != null) {
      throw forOneCaller(trouble);
    }
  }

  /** Throws if the run has failed or been cancelled so far. */
  synchronized void throwIfStopped() {
    if (reason != null) {
      throw forOneCaller(reason);
    }
  }

  /**
   * An exception cannot suppress itself, as try-with-resources would have it do if two calls threw
   * one. A future throws a cancellation unwrapped, so that counts as thrown already.
   */
  private synchronized RuntimeException forOneCaller(RuntimeException original) {
    boolean first = !thrown && !(original instanceof CancellationException);
    thrown = true;
    try {
      return first ? original : copyOf(original);
    } catch (OutOfMemoryError full) {
      return original;
    }
  }

  private RuntimeException copyOf(RuntimeException original) {
    Throwable cause = original.getCause();
    RuntimeException copy;
    if (cause == null) {
      copy = new CancellationException(CANCELLED);
    } else {
      FailureReport report = blankReports.get();
      report.blame().accept(failedStage, cause);
      copy = report.exception();
    }
    copy.setStackTrace(original.getStackTrace());
    for (Throwable later : suppressed) {
      copy.addSuppressed(later);
    }
    return copy;
  }

  private synchronized @Nullable RuntimeException reason() {
    if (reason == null && !sinkFinished) {
      // Threads that ended without a word, as when a factory's wrapper drops their work.
      fail(sinkName, new IllegalStateException("It ended before the end of its input"));
    }
    return reason;
  }
}
