package io.millrace.pipeline;

import io.millrace.internal.pipeline.run.FailureReport;

/**
 * Reports the first failure in a pipeline, which is its cause. The first 16 failures that followed
 * while the pipeline was stopping are among its {@linkplain #getSuppressed() suppressed}
 * exceptions. Its own stack trace shows where the run was started.
 *
 * <pre>{@code
 * try {
 *   pipeline.forEach(database::write);
 * } catch (PipelineException failure) {
 *   System.err.println(failure.stage() + ": " + failure.getCause());
 * }
 * }</pre>
 */
public final class PipelineException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private String stage = "";

  private PipelineException() {}

  static FailureReport blank() {
    PipelineException blank = new PipelineException();
    return new FailureReport(blank, blank::blame);
  }

  /** Fills in the blanks, once and before anyone else sees this. It allocates nothing. */
  private void blame(String stage, Throwable cause) {
    this.stage = stage;
    initCause(cause);
  }

  /**
   * Returns the name of the stage that failed, such as {@code source}, {@code map-1} or {@code
   * sink}.
   */
  public String stage() {
    return stage;
  }

  /** Returns a message that names the stage and the cause. */
  @Override
  public String getMessage() {
    return "Stage " + stage + " failed: " + getCause();
  }
}
